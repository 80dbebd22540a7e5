/** The demo. */
@NullMarked
package org.labelrank.demo;

import org.jspecify.annotations.NullMarked;
