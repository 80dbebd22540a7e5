/**
 * The paper's method. Read {@link org.labelrank.classic.Operators} for its four operators, and
 * {@link org.labelrank.classic.LabelRankT} for its loop. Uses {@code partition}.
 */
@NullMarked
package org.labelrank.classic;

import org.jspecify.annotations.NullMarked;
