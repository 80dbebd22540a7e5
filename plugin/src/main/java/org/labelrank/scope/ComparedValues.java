package org.labelrank.scope;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Identity;
import org.labelrank.kernel.Internals;
import org.labelrank.values.Scalar;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * The values under one property of {@code mustAgree} or {@code mustDiffer}, to find those that
 * likely do not compare as meant. Any thread may use it.
 */
public final class ComparedValues {
  /** It looks at the first so many nodes that have a value, which bounds its memory. */
  private static final int MAX_NODES = 50_000;

  /**
   * A value is on very many nodes if it is on so many, and on ten times as many as the median
   * value.
   */
  private static final int MANY = 20;

  /** With fewer values it is a category, such as a source, and each is on many nodes. */
  private static final int LEAST_VALUES = 6;

  private static final Set<String> PLACEHOLDERS =
      Set.of("n/a", "na", "nan", "none", "null", "unknown", "-", "?");

  /** Two values that differ only in type, case or spaces. */
  public record NearMatch(Object one, Object other) {}

  /** A value, and how many nodes have it at least. */
  public record Crowd(Object value, int nodes) {}

  public final String property;

  /**
   * By node: a hash of its value's loose form in the upper 40 bits, and of the value itself in the
   * rest.
   */
  @GuardedBy("this")
  private final Long2LongMap hashes = new Long2LongOpenHashMap(0);

  @GuardedBy("this")
  private final LongSet placeholders = new LongOpenHashSet(0);

  ComparedValues(String property) {
    this.property = property;
  }

  synchronized void see(long node, @Nullable Object value) {
    if (value == null || Scalar.isMissing(value)) {
      hashes.remove(node);
    } else if (hashes.size() < MAX_NODES || hashes.containsKey(node)) {
      String loose = Scalar.loose(value);
      hashes.put(node, Scalar.fingerprint(loose) << 24 | Scalar.fingerprint(value) >>> 40);
      if (PLACEHOLDERS.contains(loose)) placeholders.add(hashes.get(node));
    }
  }

  /** Null if there is none. */
  public @Nullable NearMatch nearMatch(Transaction tx) {
    Long2LongMap firsts = new Long2LongOpenHashMap();
    Long2LongMap all = copy();
    for (long node : all.keySet().toLongArray()) {
      long first = firsts.computeIfAbsent(all.get(node) >> 24, any -> node);
      if (all.get(first) == all.get(node)) continue;
      Object one = reread(tx, first);
      Object other = reread(tx, node);
      if (one == null) firsts.put(all.get(node) >> 24, node);
      else if (other != null
          && Scalar.loose(one).equals(Scalar.loose(other))
          && !Objects.equals(Identity.code(one), Identity.code(other)))
        return new NearMatch(one, other);
    }
    return null;
  }

  /** The most frequent value that looks like a placeholder, or null. */
  public @Nullable Crowd crowd(Transaction tx) {
    Long2LongMap all = copy();
    Long2IntOpenHashMap counts = new Long2IntOpenHashMap();
    all.values().forEach(hash -> counts.addTo(hash, 1));
    long many =
        counts.size() < LEAST_VALUES
            ? Long.MAX_VALUE
            : Math.max(
                MANY, 10L * counts.values().intStream().sorted().toArray()[counts.size() / 2]);
    Optional<Long> most =
        counts
            .keySet()
            .longStream()
            .filter(hash -> counts.get(hash) >= (isPlaceholder(hash) ? 2 : many))
            .boxed()
            .max(Comparator.comparingInt(hash -> counts.get(hash.longValue())));
    if (most.isEmpty()) return null;
    return all.keySet()
        .longStream()
        .filter(node -> all.get(node) == most.get())
        .boxed()
        .flatMap(node -> Stream.ofNullable(reread(tx, node)))
        .findFirst()
        .map(value -> new Crowd(value, counts.get(most.get().longValue())))
        .orElse(null);
  }

  private synchronized boolean isPlaceholder(long hash) {
    return placeholders.contains(hash);
  }

  private synchronized Long2LongMap copy() {
    return new Long2LongOpenHashMap(hashes);
  }

  /** No read tells of a deletion, so a value is read again before a warning names it. */
  private @Nullable Object reread(Transaction tx, long id) {
    try {
      Node node = Internals.node(tx, id);
      Object value = node == null ? null : node.getProperty(property, null);
      if (value == null) see(id, null);
      return value;
    } catch (NotFoundException e) {
      return null;
    }
  }
}
