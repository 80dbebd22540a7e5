/**
 * Works out the state that a model starts from, given what is stored and what its nodes carry. It
 * writes nothing.
 */
@NullMarked
package org.labelrank.recovery;

import org.jspecify.annotations.NullMarked;
