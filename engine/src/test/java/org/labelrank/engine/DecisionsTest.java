package org.labelrank.engine;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.Subject;
import org.labelrank.api.Survivor;
import org.labelrank.figures.Figure;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.IdentityOracle;
import org.labelrank.testkit.Rounds;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

class DecisionsTest {
  private static final int NODES = 80;

  private final Workers workers = new Workers(1, Control.NONE);
  private final Map<List<Integer>, Integer> decisions = new HashMap<>();
  private final Map<List<Integer>, Double> links = new HashMap<>();
  private final Map<Integer, Integer> agree = new HashMap<>();
  private final Map<Integer, Integer> differ = new HashMap<>();

  @ParameterizedTest
  @CsvSource({
    "true, 1, 0, 0",
    "true, 1, 0, 2",
    "false, 1, 0, 0",
    "false, 2, 0, 0",
    "false, 3, 5, 0",
    "false, 2, 4, 2"
  })
  void everyRuleHoldsAfterEveryUpdate(boolean components, int levels, int cap, int mergeBelow) {
    Random random = new Random(Long.getLong("seed", 1));
    Method method =
        new Method(
            components ? new ComponentParameters() : Subject.MULTILEVEL,
            new Granularity(levels, cap == 0 ? Granularity.NO_CAP : cap, 1, mergeBelow),
            Survivor.OLDEST,
            false,
            Figure.BUILT_IN,
            new IdentityRules(true, 1, 1));
    Engine engine = Start.afresh(new BulkLoad(new long[0], false).finish(workers), method);
    engine.detect(workers);
    for (int round = 0; round < Rounds.of(500, 20_000); round++) {
      View view = engine.view();
      engine.edit(
          edits ->
              IntStream.rangeClosed(0, random.nextInt(random.nextInt(50) == 0 ? 200 : 5))
                  .forEach(i -> edit(edits, view, random)));
      if (round % 97 == 0)
        engine =
            Start.resume(
                engine, engine.ledger().checkpoint(true).copy(), view::finestIdOf, workers);
      engine.update(workers);
      View now = engine.view();
      List<Map<Integer, Long>> ids =
          IntStream.range(0, levels)
              .mapToObj(
                  level ->
                      now.nodes()
                          .boxed()
                          .collect(Collectors.toMap(Long::intValue, node -> now.idOf(node, level))))
              .toList();
      Edges together = decided(IdentityRules.TOGETHER);
      assertThat(
              new IdentityOracle(
                      edges(links.keySet()), together, decided(IdentityRules.APART), agree, differ)
                  .faults(ids, components))
          .as("round %d", round)
          .isEmpty();
      assertThat((long) now.lostDecisions())
          .isEqualTo(
              IntStream.range(0, together.size())
                  .filter(
                      e -> now.finestIdOf(together.source(e)) != now.finestIdOf(together.target(e)))
                  .count());
    }
  }

  private void edit(Edits edits, View view, Random random) {
    int a = random.nextInt(NODES);
    int b = (a + 1 + random.nextInt(6)) % NODES;
    List<Integer> pair = List.of(Math.min(a, b), Math.max(a, b));
    int kind = random.nextInt(20);
    if (!view.contains(a)) edits.addNode(a, Traits.PLAIN);
    if (kind == 0) {
      edits.removeNode(a);
      List.of(links, decisions).forEach(map -> map.keySet().removeIf(ends -> ends.contains(a)));
      List.of(agree, differ).forEach(map -> map.remove(a));
    } else if (kind < 4) {
      List.of(agree, differ)
          .forEach(
              map ->
                  map.compute(a, (node, old) -> random.nextInt(3) == 0 ? random.nextInt(3) : null));
      edits.setTraits(
          a,
          Traits.PLAIN.with(
              Stream.of(value(agree, a), value(differ, a))
                  .<Object>map(code -> code.isNaN() ? null : code)
                  .toList()));
    } else if (view.contains(b)) {
      int decision = kind < 8 ? random.nextInt(4) : 0;
      double weight =
          (decision & IdentityRules.TOGETHER) != 0 || kind > 11 ? 1 + random.nextInt(5) : 0;
      decisions.put(pair, decision);
      links.compute(pair, (ends, old) -> weight == 0 ? null : weight);
      edits.setWeight(a, b, weight);
      edits.setDecision(a, b, decision);
    }
  }

  private static double value(Map<Integer, Integer> values, int node) {
    return values.containsKey(node) ? values.get(node) : Double.NaN;
  }

  private Edges decided(int kind) {
    return edges(
        decisions.keySet().stream().filter(pair -> (decisions.get(pair) & kind) != 0).toList());
  }

  private static Edges edges(Collection<List<Integer>> pairs) {
    Edges edges = new Edges();
    pairs.forEach(pair -> edges.add(pair.get(0), pair.get(1)));
    return edges;
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 2", "2, 1", "2, 2"})
  void repeatedRepairsChangeNoId(int levels, int decision) {
    Edges edges = new Edges().clique(0, 8).clique(8, 16).clique(16, 24).add(0, 8);
    BulkLoad load = Subject.load(edges, false, workers);
    load.addDecision(0, decision == IdentityRules.TOGETHER ? 8 : 1, decision);
    Engine engine =
        Start.afresh(
            load,
            new Method(
                Subject.MULTILEVEL,
                new Granularity(levels, Granularity.NO_CAP, 1),
                Survivor.LARGEST,
                false,
                Figure.BUILT_IN,
                new IdentityRules(true, 0, 0)));
    engine.detect(workers);
    for (int round = 0; round < 20; round++) {
      double weight = round % 2 == 0 ? 1.5 : 1;
      engine.edit(edits -> edges.forEach((a, b, one) -> edits.setWeight(a, b, weight)));
      assertThat(engine.update(workers).moves(Long2ObjectMaps.emptyMap(), node -> false)).isEmpty();
    }
  }
}
