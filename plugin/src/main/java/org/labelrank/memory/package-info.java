/** The heap that models and jobs may use, and what they need. Uses {@code scope} to count. */
@NullMarked
package org.labelrank.memory;

import org.jspecify.annotations.NullMarked;
