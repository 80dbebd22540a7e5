/**
 * Reads a procedure's map by type, and refuses what is wrong with a clear message. Uses no other
 * package.
 */
@NullMarked
package org.labelrank.options;

import org.jspecify.annotations.NullMarked;
