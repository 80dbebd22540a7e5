/**
 * Reads formats 1 to 4, and presents a model of theirs as a journal. It writes nothing: the first
 * save stores a checkpoint in the present format.
 */
@NullMarked
package org.labelrank.legacy;

import org.jspecify.annotations.NullMarked;
