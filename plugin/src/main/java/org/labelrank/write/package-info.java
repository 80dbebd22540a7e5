/** From results to database: node properties, and whose values they are. Uses {@code read}. */
@NullMarked
package org.labelrank.write;

import org.jspecify.annotations.NullMarked;
