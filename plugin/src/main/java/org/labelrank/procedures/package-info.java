/**
 * The Cypher surface. Procedures that define a model or show its state are {@code @Admin}: a model
 * is computed and written with full privileges. {@code stream} and {@code estimate} read through
 * the caller's transaction instead.
 */
@NullMarked
package org.labelrank.procedures;

import org.jspecify.annotations.NullMarked;
