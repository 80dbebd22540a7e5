package org.labelrank.read;

import static org.labelrank.engine.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.BulkLoad;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.neo4j.graphdb.Node;

/** The ids that users give as a start, collected while the nodes are read. */
public final class Seeds {
  /** Leaves room to number new communities above any seed. */
  private static final long MAX_SEED = 1L << 62;

  private static final Pattern INTEGER = Pattern.compile("[+-]?\\d{1,18}");

  private final @Nullable String property;
  private final LongList nodes = new LongArrayList();
  private final LongList seeds = new LongArrayList();

  Seeds(@Nullable String property) {
    this.property = property;
  }

  /** Thread-safe. */
  void read(Node node) {
    long seed = property == null ? NO_ID : seed(node, property);
    if (seed != NO_ID) add(Internals.id(node), seed);
  }

  private synchronized void add(long node, long seed) {
    nodes.add(node);
    seeds.add(seed);
  }

  public boolean any() {
    return !seeds.isEmpty();
  }

  /** By place; null if the load is not seeded. */
  public long @Nullable [] toArray(BulkLoad graph) {
    if (property == null) return null;
    long[] ids = graph.noIds();
    for (int i = 0; i < nodes.size(); i++) {
      int place = graph.placeOf(nodes.getLong(i));
      if (place != BulkLoad.ABSENT) ids[place] = seeds.getLong(i);
    }
    return ids;
  }

  private static long seed(Node node, String property) {
    Object value = node.getProperty(property, null);
    if (value == null || (value instanceof String blank && blank.isBlank())) return NO_ID;
    Long id =
        value instanceof String text && INTEGER.matcher(text.strip()).matches()
            ? Long.valueOf(text.strip())
            : Options.wholeNumber(value);
    if (id != null && id >= -MAX_SEED && id <= MAX_SEED) return id;
    throw new Refusal(
        StoredIds.describe(node, property)
            + ", but a seed must be a whole number between -2^62 and 2^62.");
  }
}
