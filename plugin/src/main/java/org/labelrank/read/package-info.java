/**
 * From database to graph: the scope, a full load, the flags that commits leave, and rereading what
 * they flag. It writes nothing. Uses {@code kernel}.
 */
@NullMarked
package org.labelrank.read;

import org.jspecify.annotations.NullMarked;
