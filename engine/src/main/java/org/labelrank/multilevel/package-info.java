/**
 * The default variant: rank, refine, fold and settle in cycles, and repairs in updates. Uses {@code
 * partition}, and inflation and cutoff from {@code classic}.
 */
@NullMarked
package org.labelrank.multilevel;

import org.jspecify.annotations.NullMarked;
