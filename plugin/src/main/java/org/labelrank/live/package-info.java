/**
 * The life of each model: the extension, the listener, its state, and the thread that owns it. Uses
 * {@code model}.
 */
@NullMarked
package org.labelrank.live;

import org.jspecify.annotations.NullMarked;
