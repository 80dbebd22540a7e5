/** Reads the graph from Neo4j, writes community properties, and saves and loads models. */
@NullMarked
package org.labelrank.store;

import org.jspecify.annotations.NullMarked;
