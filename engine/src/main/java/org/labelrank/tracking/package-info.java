/** Lasting ids, events and community statistics. Knows no Neo4j. */
@NullMarked
package org.labelrank.tracking;

import org.jspecify.annotations.NullMarked;
