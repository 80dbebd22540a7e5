/** Restores users' decisions about identity, in the communities that a search has touched. */
@NullMarked
package org.labelrank.decisions;

import org.jspecify.annotations.NullMarked;
