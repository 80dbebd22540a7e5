package org.labelrank.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Identities;
import org.labelrank.graph.NodeValues;

/**
 * All that the engine knows of one node apart from its links. Loads, edits and replays carry it
 * whole.
 *
 * @param tenant null in a graph that is not divided
 * @param counted whether it counts in the sizes that users see
 * @param maxDegree with more distinct neighbours, it has no links
 * @param digest a hash of what users watch on the node. A change of it touches the node's
 *     communities
 * @param values what figures and rules read, by column. Null is no value, and all numbers are
 *     finite
 * @param key see {@link #keyFor}
 */
public record Traits(
    @Nullable Object tenant,
    boolean counted,
    int maxDegree,
    int digest,
    List<@Nullable Object> values,
    long key) {
  public static final long NO_KEY = Identities.NO_KEY;

  public Traits(@Nullable Object tenant, boolean counted, int maxDegree, int digest) {
    this(tenant, counted, maxDegree, digest, List.of(), NO_KEY);
  }

  public Traits with(List<@Nullable Object> others) {
    return new Traits(tenant, counted, maxDegree, digest, others, key);
  }

  /** The bytes that an engine keeps of these nodes' values. */
  public static long bytesOfValues(List<List<@Nullable Object>> byNode) {
    NodeValues kept = new NodeValues();
    for (int node = 0; node < byNode.size(); node++)
      kept.set(node, byNode.get(node), byNode.size());
    return kept.bytes();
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

  public static final int ANY_DEGREE = Integer.MAX_VALUE;
  public static final Traits PLAIN = new Traits(null, true, ANY_DEGREE, 0);
}
