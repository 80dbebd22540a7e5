/** The demo, and the launcher of a real local Neo4j that the tests and benchmarks share. */
@NullMarked
package org.labelrank.demo;

import org.jspecify.annotations.NullMarked;
