/**
 * A model's own nodes: its header, and the journal of its versions. It touches no other node, and
 * knows the present format alone. Uses {@code write} for what it saves.
 */
@NullMarked
package org.labelrank.journal;

import org.jspecify.annotations.NullMarked;
