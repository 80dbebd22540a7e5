/**
 * One model in memory: the three ways to get it, its updates, and bringing the database in line.
 * The only thread that it starts is the repairer. Uses all packages before {@code live}.
 */
@NullMarked
package org.labelrank.model;

import org.jspecify.annotations.NullMarked;
