/** LabelRank's four operators, and the two variants built on them. Knows no Neo4j. */
@NullMarked
package org.labelrank.rank;

import org.jspecify.annotations.NullMarked;
