/** Threads, cancellation and progress for long work. Knows neither graphs nor Neo4j. */
@NullMarked
package org.labelrank.work;

import org.jspecify.annotations.NullMarked;
