/** A mutable weighted graph on primitive arrays. Uses {@code work}. */
@NullMarked
package org.labelrank.graph;

import org.jspecify.annotations.NullMarked;
