/**
 * The levels below the communities: groups by the map equation, and middle levels by modularity
 * inside each parent. Uses {@code multilevel}.
 */
@NullMarked
package org.labelrank.levels;

import org.jspecify.annotations.NullMarked;
