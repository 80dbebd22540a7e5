/**
 * A model's own nodes, their formats and migrations. It touches no other node. Uses {@code write}
 * for what it saves.
 */
@NullMarked
package org.labelrank.journal;

import org.jspecify.annotations.NullMarked;
