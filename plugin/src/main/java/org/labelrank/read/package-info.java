/**
 * From database to graph: a full load, the inbox that commits leave, and rereading what they flag.
 * It writes nothing. Uses {@code scope}.
 */
@NullMarked
package org.labelrank.read;

import org.jspecify.annotations.NullMarked;
