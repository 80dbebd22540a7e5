package org.labelrank.engine;

import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Identities;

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
 * @param key see {@link #keyFor}
 */
public record Traits(
    @Nullable Object tenant,
    boolean counted,
    int maxDegree,
    int digest,
    DoubleList values,
    long key) {
  public static final long NO_KEY = Identities.NO_KEY;

  public Traits(@Nullable Object tenant, boolean counted, int maxDegree, int digest) {
    this(tenant, counted, maxDegree, digest, DoubleList.of(), NO_KEY);
  }

  public Traits with(DoubleList others) {
    return new Traits(tenant, counted, maxDegree, digest, others, key);
  }

  public Traits withKey(long other) {
    return other == key ? this : new Traits(tenant, counted, maxDegree, digest, values, other);
  }

  /**
   * What the engine keeps of a user's key, from a hash of it and its tenant. See {@link
   * Identities}.
   */
  public static long keyFor(long hash) {
    return Identities.keyFor(hash);
  }

  /** Whether a member goes by a key, and not by its node id. */
  public static boolean isKey(long identity) {
    return Identities.isKey(identity);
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
        && digest == other.digest
        && key == other.key;
  }

  @Override
  public int hashCode() {
    return Objects.hash(tenant, counted, maxDegree, digest, values, key);
  }

  public static final int ANY_DEGREE = Integer.MAX_VALUE;
  public static final Traits PLAIN = new Traits(null, true, ANY_DEGREE, 0);
}
