/**
 * The one rule for which nodes and relationships count. It only reads. Uses {@code kernel} and
 * {@code config}.
 */
@NullMarked
package org.labelrank.scope;

import org.jspecify.annotations.NullMarked;
