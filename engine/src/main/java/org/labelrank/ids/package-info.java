/** Gives communities ids that last: through updates, seeds, merges, and merges that are undone. */
@NullMarked
package org.labelrank.ids;

import org.jspecify.annotations.NullMarked;
