/**
 * The engine as others use it: its settings, what goes in and comes out, and the lasting ids,
 * events and alerts that it keeps. It speaks of the caller's node ids and of lasting community ids.
 * Code outside this module uses only this package and {@code work}.
 */
@NullMarked
package org.labelrank.engine;

import org.jspecify.annotations.NullMarked;
