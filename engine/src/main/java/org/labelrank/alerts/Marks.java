package org.labelrank.alerts;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.CommunityTable;
import org.labelrank.graph.NodeIndex;
import org.labelrank.ids.LevelIds;
import org.labelrank.partition.Partition;

/**
 * Remembers, for each node of one level and each rule, in which report the node was last included.
 * A mark names such a report, or the sparing of a community when the rule was declared.
 *
 * <p>Most members of a community have the same marks, and those stand in the community's row. Only
 * the exceptions are kept by node.
 */
public final class Marks {
  /**
   * After a rule's name, it names the id in the alert that made a mark. No rule's own name can have
   * it. It is stored.
   */
  private static final String ALERTED = "\0";

  private record Outlier(long id, int community, boolean counted, Map<String, Long> marks) {}

  final LevelIds ids;
  private final Partition partition;
  private final Int2ObjectMap<Outlier> exceptions = new Int2ObjectOpenHashMap<>(0);

  /** By community: how many of the exceptions that count as members have each set of marks. */
  private final Int2ObjectMap<Map<Map<String, Long>, Integer>> counts =
      new Int2ObjectOpenHashMap<>(0);

  /**
   * By identity: the marks of members that a load did not find. Until an update, they may come
   * back.
   */
  private Map<Long, Map<String, Long>> absent = new HashMap<>();

  /** By identity. Null stands for an exception that has ended. */
  private Map<Long, @Nullable Map<String, Long>> unsaved = new HashMap<>();

  public Marks(LevelIds ids, Map<Long, @Nullable Map<String, Long>> stored) {
    this.ids = ids;
    partition = ids.partition();

    stored.forEach(
        (id, marks) -> {
          int node = partition.graph().identities().find(id);
          if (marks == null) return;
          if (node != NodeIndex.ABSENT && partition.of(node) != NONE) set(node, marks);
          else absent.put(id, marks);
        });
    saved();
  }

  /** The first update after a load gives up the members that are not there. */
  public void forgetAbsent() {
    absent.keySet().forEach(id -> unsaved.putIfAbsent(id, null));
    absent = Map.of();
  }

  /** The size, and a hash that tells apart two reports of that size. It is stored. */
  private static long mark(int size, CommunityTable.Row row) {
    return (long) size << 32
        | Integer.toUnsignedLong(Long.hashCode(HashCommon.mix(row.changed()) + row.id()));
  }

  /** As of the partition's last commit. */
  public Map<String, Long> of(int node) {
    Outlier own = exceptions.get(node);
    return own != null ? own.marks : ids.marks(partition.origin(node));
  }

  /**
   * Has the nodes that moved take their marks along. It must come before the partition's commit.
   */
  public void follow(IntStream edited) {
    int[] nodes =
        IntStream.concat(
                partition
                    .moved()
                    .intStream()
                    .filter(
                        node ->
                            partition.of(node) != partition.origin(node)
                                || exceptions.containsKey(node)),
                edited.filter(node -> exceptions.containsKey(node)))
            .toArray();
    List<Map<String, Long>> carried = Arrays.stream(nodes).mapToObj(this::of).toList();
    Int2ObjectMap<Map<Map<String, Long>, Integer>> arrivals = new Int2ObjectOpenHashMap<>();
    for (int i = 0; i < nodes.length; i++) {
      int c = partition.of(nodes[i]);
      if (c != NONE && c != partition.origin(nodes[i]))
        arrivals
            .computeIfAbsent(c, first -> new LinkedHashMap<>())
            .merge(carried.get(i), 1, Integer::sum);
    }
    arrivals.forEach(
        (c, votes) -> {
          if (partition.anyStayer(c) == NONE)
            ids.setMarks(
                c, Collections.max(votes.entrySet(), Map.Entry.comparingByValue()).getKey());
        });
    for (int i = 0; i < nodes.length; i++) set(nodes[i], carried.get(i));
  }

  /** Gives the node these marks, in the community that it has now. */
  void set(int node, Map<String, Long> marks) {
    Outlier was = exceptions.remove(node);
    if (was != null) {
      count(was, -1);
      unsaved.put(was.id, null);
    }
    int c = partition.of(node);
    if (!partition.graph().nodes().exists(node) || marks.equals(ids.marks(c))) return;
    Outlier now =
        new Outlier(
            partition.graph().identities().of(node),
            c,
            partition.graph().isCounted(node),
            Map.copyOf(marks));
    exceptions.put(node, now);
    count(now, 1);
    unsaved.put(now.id, now.marks);
  }

  private void count(Outlier exception, int sign) {
    if (!exception.counted) return;
    Map<Map<String, Long>, Integer> own =
        counts.computeIfAbsent(exception.community, first -> new HashMap<>(2));
    own.merge(exception.marks, sign, (a, b) -> a + b == 0 ? null : a + b);
    if (own.isEmpty()) counts.remove(exception.community);
  }

  /**
   * Whether half the community's members are from one report under this rule, it has not doubled
   * since, and that report's alert still leads to it.
   *
   * @param resolve gives the living id that an id stands for
   */
  boolean isKnown(int c, String rule, LongUnaryOperator resolve) {
    int size = partition.countedSize(c);
    Map<Map<String, Long>, Integer> bySet = new HashMap<>(counts.getOrDefault(c, Map.of()));
    bySet.merge(
        ids.marks(c),
        size - bySet.values().stream().mapToInt(Integer::intValue).sum(),
        Integer::sum);
    Long2IntOpenHashMap holders = new Long2IntOpenHashMap();
    bySet.forEach((marks, members) -> holders.addTo(marks.getOrDefault(rule, 0L), members));
    return bySet.keySet().stream()
        .anyMatch(
            marks -> {
              long mark = marks.getOrDefault(rule, 0L);
              Long alerted = marks.get(rule + ALERTED);
              return 2L * holders.get(mark) >= size
                  && size < 2 * (mark >>> 32)
                  && (alerted == null || resolve.applyAsLong(alerted) == ids.id(c));
            });
  }

  /** Includes all the community's nodes in a new report under this rule. */
  void report(int c, String rule, boolean alerted) {
    long mark = mark(partition.countedSize(c), ids.row(c));
    Consumer<Map<String, Long>> change =
        marks -> {
          marks.put(rule, mark);
          if (alerted) marks.put(rule + ALERTED, ids.id(c));
          else marks.remove(rule + ALERTED);
        };
    ids.setMarks(c, changed(ids.marks(c), change));
    if (exceptions.isEmpty()) return;
    partition.forMembers(
        c,
        node -> {
          if (exceptions.containsKey(node)) set(node, changed(of(node), change));
        });
  }

  /**
   * Gives one node a mark. That of a lone node stands in its row, and so survives a copy of the
   * database.
   */
  void put(int node, String rule, long mark) {
    Map<String, Long> marks = changed(of(node), own -> own.put(rule, mark));
    if (partition.size(partition.of(node)) == 1) ids.setMarks(partition.of(node), marks);
    set(node, marks);
  }

  /** Starts again from the marks of each node, as far as they are under these rules. */
  public void replace(List<Map<String, Long>> byNode, List<String> rules) {
    retain(List.of());
    Map<Map<String, Long>, Map<String, Long>> shared = new HashMap<>();
    BitSet met = new BitSet();
    for (int node = 0; node < byNode.size(); node++) {
      Map<String, Long> own =
          shared.computeIfAbsent(
              byNode.get(node), all -> Map.copyOf(changed(all, marks -> keepOnly(marks, rules))));
      int c = partition.of(node);
      if (c != NONE && !met.get(c)) ids.setMarks(c, own);
      if (c != NONE) met.set(c);
      set(node, own);
    }
  }

  /** Forgets all other rules. */
  void retain(List<String> rules) {
    for (int c = 0; c < partition.bound(); c++) {
      if (!ids.marks(c).isEmpty())
        ids.setMarks(c, changed(ids.marks(c), marks -> keepOnly(marks, rules)));
    }
    for (int node : exceptions.keySet().toIntArray())
      set(node, changed(of(node), marks -> keepOnly(marks, rules)));
  }

  public static void keepOnly(Map<String, Long> marks, Collection<String> rules) {
    marks.keySet().removeIf(key -> !rules.contains(key.replace(ALERTED, "")));
  }

  private static Map<String, Long> changed(
      Map<String, Long> marks, Consumer<Map<String, Long>> change) {
    Map<String, Long> copy = new HashMap<>(marks);
    change.accept(copy);
    return copy;
  }

  public Map<Long, @Nullable Map<String, Long>> checkpoint(boolean whole) {
    Map<Long, @Nullable Map<String, Long>> all = new TreeMap<>(whole ? absent : unsaved);
    if (whole) exceptions.values().forEach(each -> all.put(each.id, each.marks));
    return all;
  }

  public boolean hasUnsaved() {
    return !unsaved.isEmpty();
  }

  public void saved() {
    unsaved = new HashMap<>();
  }

  public long bytes() {
    return 56L * exceptions.size() + 150L * counts.size();
  }
}
