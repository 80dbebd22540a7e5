/**
 * One model in memory: the three ways to get it, its updates, and bringing its journal and the
 * nodes in line. The only thread that it starts is the repairer. Uses all packages before {@code
 * live}.
 */
@NullMarked
package org.labelrank.model;

import org.jspecify.annotations.NullMarked;
