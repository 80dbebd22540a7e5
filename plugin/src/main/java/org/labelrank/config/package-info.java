/** The options as immutable records, parsed and checked once. Knows no Neo4j. */
@NullMarked
package org.labelrank.config;

import org.jspecify.annotations.NullMarked;
