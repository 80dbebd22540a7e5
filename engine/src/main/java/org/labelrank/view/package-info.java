/** Describes communities, and picks the parts of a graph that are worth drawing. Knows no Neo4j. */
@NullMarked
package org.labelrank.view;

import org.jspecify.annotations.NullMarked;
