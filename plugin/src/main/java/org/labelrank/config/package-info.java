/**
 * The keys as immutable records, parsed and checked once. Uses the engine's parameters, and no
 * Neo4j.
 */
@NullMarked
package org.labelrank.config;

import org.jspecify.annotations.NullMarked;
