/** A mutable weighted graph on primitive arrays. Knows no Neo4j. */
@NullMarked
package org.labelrank.graph;

import org.jspecify.annotations.NullMarked;
