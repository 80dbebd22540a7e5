/** Judges communities by the rules, and remembers what has been reported. */
@NullMarked
package org.labelrank.alerts;

import org.jspecify.annotations.NullMarked;
