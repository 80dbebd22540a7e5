/**
 * Lasting ids, events and history. Its tracker is the way into the engine. Uses {@code partition}.
 */
@NullMarked
package org.labelrank.tracking;

import org.jspecify.annotations.NullMarked;
