/** The kinds of figures that users can keep over the values of a community's nodes. */
@NullMarked
package org.labelrank.figures;

import org.jspecify.annotations.NullMarked;
