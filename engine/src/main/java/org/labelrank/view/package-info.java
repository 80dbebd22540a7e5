/**
 * Describes communities, and picks what is worth drawing. Reads {@code tracking}, and changes
 * nothing.
 */
@NullMarked
package org.labelrank.view;

import org.jspecify.annotations.NullMarked;
