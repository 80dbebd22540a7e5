package org.labelrank.engine;

import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.Objects;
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

  /** A list of doubles finds NaN unequal to itself, but two absent values are the same trait. */
  @Override
  public boolean equals(@Nullable Object object) {
    if (!(object instanceof Traits other) || values.size() != other.values.size()) return false;
    for (int column = 0; column < values.size(); column++) {
      if (Double.compare(values.getDouble(column), other.values.getDouble(column)) != 0)
        return false;
    }
    return Objects.equals(tenant, other.tenant)
        && counted == other.counted
        && maxDegree == other.maxDegree
        && digest == other.digest;
  }

  @Override
  public int hashCode() {
    return Objects.hash(tenant, counted, maxDegree, digest, values);
  }

  public static final int ANY_DEGREE = Integer.MAX_VALUE;
  public static final Traits PLAIN = new Traits(null, true, ANY_DEGREE, 0);
}
