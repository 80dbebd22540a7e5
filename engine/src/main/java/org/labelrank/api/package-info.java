/** The values that go through the door of the engine, and that its parts behind the door share. */
@NullMarked
package org.labelrank.api;

import org.jspecify.annotations.NullMarked;
