package org.labelrank.read;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMaps;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.labelrank.api.SeedIds;
import org.labelrank.config.Definition;
import org.labelrank.config.OneTimeKeys;
import org.labelrank.config.SeedProperty;
import org.labelrank.engine.BulkLoad;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.values.Scalar;
import org.neo4j.graphdb.Node;

/** The ids that users give as a start, collected while the nodes are read. */
public final class Seeds {

  /** It stands for no seed, as in igraph and scikit-learn. */
  private static final long NOISE = -1;

  private static final Pattern INTEGER = Pattern.compile("[+-]?\\d{1,18}");

  private final SeedProperty property;
  private final Definition definition;

  /** By level that is seeded: node ids and their seeds in turn. */
  private final Map<Integer, LongList> given = new TreeMap<>();

  private final Set<String> found = ConcurrentHashMap.newKeySet();
  private volatile boolean anyList;

  Seeds(SeedProperty property, Definition definition) {
    this.property = property;
    this.definition = definition;
    for (int level = 0; level < property.names().size(); level++) {
      if (property.names().get(level) != null) given.put(level, new LongArrayList());
    }
  }

  /** Thread-safe. */
  void read(Node node) {
    for (int level = 0; level < property.names().size(); level++) {
      String name = property.names().get(level);
      Object value = name == null ? null : node.getProperty(name, null);
      if (name == null || value == null || Scalar.isBlank(value)) continue;
      found.add(name);
      if (property.single() && value.getClass().isArray())
        readList(node, name, Options.items(value));
      else add(Internals.id(node), level, seed(node, name, value));
    }
  }

  /** It is shorter where the finer communities were too small to be shown. */
  private void readList(Node node, String name, List<Object> values) {
    anyList = true;
    if (values.size() > definition.levels())
      throw new Refusal(
          StoredIds.describe(node, name)
              + ", which are more seeds than 'levels' is: "
              + definition.levels()
              + ".");
    for (int level = 0; level < values.size(); level++)
      add(
          Internals.id(node),
          level,
          seed(
              node,
              name,
              values.get(definition.columns().finestFirst() ? values.size() - 1 - level : level)));
  }

  private synchronized void add(long node, int level, long seed) {
    if (seed == NOISE) return;
    LongList pairs = given.computeIfAbsent(level, first -> new LongArrayList());
    pairs.add(node);
    pairs.add(seed);
  }

  /** Has the seeds be these ids of each node, coarsest first. */
  public void addAll(BulkLoad graph, IntFunction<LongList> byPlace) {
    for (int level = 0; level < definition.levels(); level++) given.put(level, new LongArrayList());
    for (int place = 0; place < graph.size(); place++) {
      LongList ids = byPlace.apply(place);
      for (int level = 0; level < ids.size(); level++)
        add(graph.id(place), level, ids.getLong(level));
    }
  }

  /** The named properties that no node has. */
  public List<String> absent() {
    return property.properties().stream().filter(name -> !found.contains(name)).toList();
  }

  /** Whether a single property has left the finer levels without seeds. */
  public boolean missLevels() {
    return property.single() && definition.levels() > 1 && !anyList && !found.isEmpty();
  }

  /** Refuses a number that is a seed at two levels. */
  public SeedIds of(BulkLoad graph) {
    Map<Integer, LongList> byLevel = new TreeMap<>();
    Long2IntMap levels = new Long2IntOpenHashMap(0);
    given.forEach(
        (level, pairs) -> {
          long[] ids = graph.noIds();
          for (int i = 0; i < pairs.size(); i += 2) {
            long seed = pairs.getLong(i + 1);
            if (given.size() > 1
                && levels.computeIfAbsent(seed, first -> level.intValue()) != level)
              throw new Refusal(
                  "The number "
                      + seed
                      + " is a seed at level "
                      + levels.get(seed)
                      + " and at level "
                      + level
                      + ", but an id belongs to one community of one level. Add an offset to the seeds of one of them.");
            int place = graph.placeOf(pairs.getLong(i));
            if (place != BulkLoad.ABSENT) ids[place] = seed;
          }
          byLevel.put(level, LongArrayList.wrap(ids));
        });
    return new SeedIds(byLevel, Long2LongMaps.EMPTY_MAP);
  }

  private static long seed(Node node, String property, Object value) {
    Long id =
        value instanceof String text && INTEGER.matcher(text.strip()).matches()
            ? Long.valueOf(text.strip())
            : Options.wholeNumber(value);
    if (id != null && id >= -OneTimeKeys.MAX_ID && id <= OneTimeKeys.MAX_ID) return id;
    throw new Refusal(
        StoredIds.describe(node, property)
            + ", but a seed must be a whole number between -2^62 and 2^62.");
  }
}
