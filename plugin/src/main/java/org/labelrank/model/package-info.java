/**
 * One model in memory: the three ways to get it, an update, and bringing the database in line. It
 * starts no thread of its own. Uses all packages before {@code live}.
 */
@NullMarked
package org.labelrank.model;

import org.jspecify.annotations.NullMarked;
