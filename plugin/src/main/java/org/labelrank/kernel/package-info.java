/** Every call to Neo4j's internal API, and the plugin's own transactions. Uses {@code config}. */
@NullMarked
package org.labelrank.kernel;

import org.jspecify.annotations.NullMarked;
