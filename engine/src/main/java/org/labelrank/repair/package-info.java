/**
 * What the repairs of every level share: when one is due, copying its region, deferring it, and
 * applying its moves. Uses {@code cycle}.
 */
@NullMarked
package org.labelrank.repair;

import org.jspecify.annotations.NullMarked;
