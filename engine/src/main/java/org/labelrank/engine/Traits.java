package org.labelrank.engine;

import it.unimi.dsi.fastutil.doubles.DoubleList;
import org.jspecify.annotations.Nullable;

/**
 * All that the engine knows of one node apart from its links. Loads, edits and replays carry it
 * whole.
 *
 * @param tenant null in a graph that is not divided
 * @param counted whether it counts in the sizes that users see
 * @param maxDegree with more distinct neighbours, it has no links
 * @param digest a hash of what users watch on the node. A change of it touches the node's
 *     communities
 * @param values what figures and rules read, by column. NaN is no value, and all others are finite
 */
public record Traits(
    @Nullable Object tenant, boolean counted, int maxDegree, int digest, DoubleList values) {
  public Traits(@Nullable Object tenant, boolean counted, int maxDegree, int digest) {
    this(tenant, counted, maxDegree, digest, DoubleList.of());
  }

  public Traits with(DoubleList others) {
    return new Traits(tenant, counted, maxDegree, digest, others);
  }

  public static final int ANY_DEGREE = Integer.MAX_VALUE;
  public static final Traits PLAIN = new Traits(null, true, ANY_DEGREE, 0);
}
