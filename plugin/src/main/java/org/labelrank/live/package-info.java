/** Per database: the extension, the listener, the flags, and one updater thread for each model. */
@NullMarked
package org.labelrank.live;

import org.jspecify.annotations.NullMarked;
