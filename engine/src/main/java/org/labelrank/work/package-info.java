/** Threads, cancellation and progress for long work. Uses no other package. */
@NullMarked
package org.labelrank.work;

import org.jspecify.annotations.NullMarked;
