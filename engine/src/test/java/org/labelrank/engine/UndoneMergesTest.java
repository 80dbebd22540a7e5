package org.labelrank.engine;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2LongMaps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.labelrank.api.End;
import org.labelrank.api.Ends;
import org.labelrank.api.Survivor;
import org.labelrank.figures.Figure;
import org.labelrank.testkit.Rounds;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * Each person is a path of records, and wrong links between them come and go. An oracle keeps each
 * merge's whole sides.
 */
class UndoneMergesTest {
  private static final Workers ALONE = new Workers(1, Control.NONE);
  private static final int PEOPLE = 14;

  /**
   * A side stays {@code whole} while its records have never been apart, and enough are left that
   * one is a witness.
   */
  private static final class Side {
    final long id;
    final Set<Integer> records;
    final int spare;
    int deleted;
    boolean whole = true;

    Side(long id, Set<Integer> records) {
      this.id = id;
      this.records = new HashSet<>(records);
      spare = Math.min(3, records.size()) - 1;
    }
  }

  private record Merge(Side absorbed, Side survivor) {}

  private final Map<Integer, Long> nodeIds = new TreeMap<>();
  private final List<List<Integer>> people = new ArrayList<>();
  private final List<List<Integer>> wrong = new ArrayList<>();
  private final Map<Long, Merge> merges = new HashMap<>();
  private final List<End> journal = new ArrayList<>();
  private Random random;
  private Method method;
  private Engine engine;
  private long nextNodeId;

  static Stream<Arguments> histories() {
    return IntStream.range(0, Rounds.of(60, 2000))
        .mapToObj(
            seed ->
                Arguments.of(
                    seed, seed % 2 == 0 ? Survivor.LARGEST : Survivor.OLDEST, seed % 3 > 0));
  }

  @ParameterizedTest
  @MethodSource("histories")
  void itAgreesWithAnOracleOfWholeSides(int seed, Survivor survivor, boolean returning) {
    start(seed, survivor, returning);
    Map<Integer, Long> first = ids();
    // With several edits in one update, a person can change communities without any merge.
    int mostEdits = seed % 5 < 2 ? 1 : 3;
    for (int round = 0; round < 60; round++) {
      Map<Integer, Long> before = ids();
      engine.edit(
          edits -> IntStream.rangeClosed(0, random.nextInt(mostEdits)).forEach(any -> edit(edits)));
      update(before);
      if (random.nextInt(8) == 0) stopAndReload();
    }
    while (!wrong.isEmpty()) {
      Map<Integer, Long> before = ids();
      engine.edit(this::unlink);
      update(before);
    }
    first.keySet().retainAll(nodeIds.keySet());
    if (returning && mostEdits == 1) assertThat(ids()).isEqualTo(first);
  }

  private void start(int seed, Survivor survivor, boolean returning) {
    random = new Random(seed);
    method =
        new Method(
            new ComponentParameters(),
            Granularity.FLAT,
            survivor,
            returning,
            Figure.BUILT_IN,
            IdentityRules.NONE);
    for (int person = 0; person < PEOPLE; person++) {
      people.add(
          new ArrayList<>(
              IntStream.rangeClosed(nodeIds.size(), nodeIds.size() + random.nextInt(6))
                  .boxed()
                  .toList()));
      people.get(person).forEach(record -> nodeIds.put(record, nextNodeId++));
    }
    engine = Start.afresh(load(), method);
    engine.detect(ALONE);
  }

  private static Traits traits(int record) {
    return Traits.PLAIN.withKey(Traits.keyFor(HashCommon.murmurHash3(record + 1L)));
  }

  private BulkLoad load() {
    List<Integer> records =
        nodeIds.keySet().stream().sorted(Comparator.comparing(nodeIds::get)).toList();
    BulkLoad load =
        new BulkLoad(
            records.stream().mapToLong(nodeIds::get).toArray(),
            false,
            false,
            false,
            place -> traits(records.get(place)));
    BulkLoad.Feed feed = load.feed();
    for (List<Integer> path : Stream.concat(people.stream(), wrong.stream()).toList()) {
      for (int i = 1; i < path.size(); i++)
        feed.add(records.indexOf(path.get(i - 1)), records.indexOf(path.get(i)), 1);
    }
    return load.finish(ALONE);
  }

  private void edit(Edits edits) {
    List<Integer> person = people.get(random.nextInt(PEOPLE));
    int choice = random.nextInt(20);
    if (choice < 9) {
      List<Integer> link =
          Stream.of(person, people.get(random.nextInt(PEOPLE)))
              .map(each -> each.get(0))
              .sorted()
              .toList();
      if (link.get(0).equals(link.get(1)) || wrong.contains(link)) return;
      wrong.add(link);
      edits.setWeight(nodeIds.get(link.get(0)), nodeIds.get(link.get(1)), 1);
    } else if (choice < 17 && !wrong.isEmpty()) {
      unlink(edits);
    } else if (choice == 17 && person.size() == 6) {
      edits.removeNode(nodeIds.remove(person.remove(5)));
    } else {
      long old = nodeIds.put(person.get(0), nextNodeId);
      edits.renumber(Long2LongMaps.singleton(old, nextNodeId++));
    }
  }

  private void unlink(Edits edits) {
    List<Integer> link = wrong.remove(random.nextInt(wrong.size()));
    edits.setWeight(nodeIds.get(link.get(0)), nodeIds.get(link.get(1)), 0);
  }

  /** The ends come from what each update had to save, and all nodes get other node ids. */
  private void stopAndReload() {
    Map<Integer, Long> ids = ids();
    Checkpoint all = engine.ledger().checkpoint(true).copy();
    List<Integer> records = new ArrayList<>(nodeIds.keySet());
    Collections.shuffle(records, random);
    records.forEach(record -> nodeIds.put(record, nextNodeId++));
    engine =
        Start.resume(
            load(),
            method,
            new Checkpoint(
                all.nextId(),
                all.levels(),
                all.drift(),
                all.alerts(),
                new Ends(journal::stream, Long.MIN_VALUE)),
            records.stream().mapToLong(ids::get).toArray(),
            ALONE);
    assertThat(engine.hasChanges()).isFalse();
  }

  private Map<Integer, Long> ids() {
    return nodeIds.keySet().stream()
        .collect(
            Collectors.toMap(
                record -> record, record -> engine.view().idOf(nodeIds.get(record), 0)));
  }

  private static Set<Integer> members(Map<Integer, Long> ids, long id) {
    return ids.keySet().stream()
        .filter(record -> ids.get(record) == id)
        .collect(Collectors.toSet());
  }

  private void update(Map<Integer, Long> before) {
    engine.update(ALONE);
    engine.ledger().checkpoint(false).ends().all().get().forEach(journal::add);
    engine.ledger().saved();
    Map<Integer, Long> now = ids();
    for (Merge merge : merges.values()) {
      follow(merge.absorbed, now);
      follow(merge.survivor, now);
      if (merge.absorbed.whole && merge.survivor.whole) check(merge, before, now);
    }
    merges.keySet().removeAll(now.values());
    for (long id : new TreeSet<>(before.values())) {
      Set<Integer> absorbed = members(before, id);
      absorbed.retainAll(now.keySet());
      long into = now.get(absorbed.iterator().next());
      Set<Integer> survivor = members(before, into);
      survivor.retainAll(now.keySet());
      if (into != id
          && !survivor.isEmpty()
          && members(now, into).containsAll(absorbed)
          && members(now, into).containsAll(survivor))
        merges.put(id, new Merge(new Side(id, absorbed), new Side(into, survivor)));
      else if (!now.containsValue(id)) merges.remove(id);
    }
  }

  private static void follow(Side side, Map<Integer, Long> now) {
    int size = side.records.size();
    side.records.retainAll(now.keySet());
    side.deleted += size - side.records.size();
    side.whole &=
        side.deleted <= side.spare && side.records.stream().map(now::get).distinct().count() == 1;
  }

  private void check(Merge merge, Map<Integer, Long> before, Map<Integer, Long> now) {
    int absorbed = merge.absorbed.records.iterator().next();
    int survivor = merge.survivor.records.iterator().next();
    assertThat(engine.view().fateOf(merge.absorbed.id).communityId()).isEqualTo(now.get(absorbed));
    if (method.returningIds() && members(now, now.get(absorbed)).equals(merge.absorbed.records))
      assertThat(now.get(absorbed)).isEqualTo(merge.absorbed.id);
    boolean stays =
        method.returningIds()
            || (method.survivor() == Survivor.OLDEST
                && before.get(survivor) == merge.survivor.id
                && before.get(absorbed) == merge.survivor.id
                && members(now, now.get(absorbed)).equals(merge.absorbed.records));
    if (stays && members(now, now.get(survivor)).equals(merge.survivor.records))
      assertThat(now.get(survivor)).isEqualTo(merge.survivor.id);
  }
}
