/**
 * Describes communities, and picks what is worth drawing. Reads a partition, and changes nothing.
 */
@NullMarked
package org.labelrank.view;

import org.jspecify.annotations.NullMarked;
