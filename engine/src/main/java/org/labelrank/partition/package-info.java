/**
 * Who is in which community: members, volumes, connectivity, and what moved. It also says what a
 * variant is, and knows none. Uses {@code graph}.
 */
@NullMarked
package org.labelrank.partition;

import org.jspecify.annotations.NullMarked;
