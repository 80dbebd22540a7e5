/**
 * Turns what the engine has chosen to draw into virtual nodes and relationships, with captions and
 * colours for Browser.
 */
@NullMarked
package org.labelrank.drawings;

import org.jspecify.annotations.NullMarked;
