/** The default variant: cycles in a detect, and local moves and repairs in updates. */
@NullMarked
package org.labelrank.multilevel;

import org.jspecify.annotations.NullMarked;
