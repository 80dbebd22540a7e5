package org.labelrank.bench;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.labelrank.api.Survivor;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.ComponentParameters;
import org.labelrank.engine.Edits;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.IdentityRules;
import org.labelrank.engine.Method;
import org.labelrank.engine.Parameters;
import org.labelrank.engine.Start;
import org.labelrank.engine.Traits;
import org.labelrank.figures.Figure;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Measures;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * How well the entities match the true people, with and without stewards' decisions. It runs in the
 * engine.
 */
final class IdentityQuality {
  private static final int BATCH = 250;
  private static final Parameters COMPONENTS = new ComponentParameters();

  private final Edges scored;
  private final Map<Integer, Long> truth;
  private final Workers workers = new Workers(1, Control.NONE);

  IdentityQuality(Datasets datasets) {
    scored = datasets.edges("historical-people");
    truth = datasets.truth("historical-people");
  }

  void run(Report report) {
    report.table(
        "Pairwise F1 on historical-people",
        "score at least",
        "method",
        "plain",
        "streamed",
        "with vetoes",
        "vetoes, streamed",
        "vetoes broken",
        "with the key",
        "key, streamed");
    for (double least : new double[] {0.2, 0.5, 0.95}) {
      Edges pairs = atLeast(least);
      for (Parameters method : List.of(COMPONENTS, InMemory.MULTILEVEL)) {
        Edges none = new Edges();
        Map<Integer, Long> plain = resolve(pairs, method, none, false, false);
        Edges vetoes = vetoes(plain);
        Map<Integer, Long> streamed = resolve(pairs, method, vetoes, false, true);
        report.row(
            least,
            method.equals(COMPONENTS) ? "components" : "groups",
            f1(plain),
            f1(resolve(pairs, method, none, false, true)),
            f1(resolve(pairs, method, vetoes, false, false)),
            f1(streamed),
            IntStream.range(0, vetoes.size())
                .filter(
                    e ->
                        Objects.equals(
                            streamed.get(vetoes.source(e)), streamed.get(vetoes.target(e))))
                .count(),
            f1(resolve(pairs, method, none, true, false)),
            f1(resolve(pairs, method, none, true, true)));
      }
    }
  }

  Edges atLeast(double score) {
    Edges pairs = new Edges();
    scored.forEach(
        (a, b, weight) -> {
          if (weight >= score) pairs.add(a, b, weight);
        });
    return pairs;
  }

  private double f1(Map<Integer, Long> found) {
    return Measures.pairwiseF1(found, truth);
  }

  /** In each mixed entity: a record of its most frequent person, and one of its second. */
  private Edges vetoes(Map<Integer, Long> found) {
    Edges vetoes = new Edges();
    for (Set<Integer> entity : Measures.groups(found)) {
      List<List<Integer>> people =
          entity.stream()
              .sorted()
              .collect(
                  Collectors.groupingBy(
                      record -> truth.getOrDefault(record, 0L), TreeMap::new, Collectors.toList()))
              .values()
              .stream()
              .sorted(Comparator.comparingInt(records -> -records.size()))
              .toList();
      if (people.size() > 1) vetoes.add(people.get(0).get(0), people.get(1).get(0));
    }
    return vetoes;
  }

  private Map<Integer, Long> resolve(
      Edges pairs, Parameters parameters, Edges vetoes, boolean keyed, boolean streamed) {
    int[] records = truth.keySet().stream().mapToInt(Integer::intValue).sorted().toArray();
    Random random = new Random(1);
    List<Traits> traits =
        Arrays.stream(records)
            .mapToObj(
                record ->
                    Traits.PLAIN.with(
                        Collections.singletonList(
                            keyed && random.nextInt(5) == 0
                                ? (double) truth.getOrDefault(record, 0L)
                                : null)))
            .toList();
    int levels = parameters.equals(COMPONENTS) ? 1 : 2;
    BulkLoad load =
        new BulkLoad(
            Arrays.stream(records).asLongStream().limit(streamed ? 0 : records.length).toArray(),
            false,
            false,
            false,
            traits::get);
    BulkLoad.Feed feed = load.feed();
    if (!streamed) {
      pairs.forEach((a, b, weight) -> feed.add(load.placeOf(a), load.placeOf(b), weight));
      vetoes.forEach(
          (a, b, weight) ->
              load.addDecision(load.placeOf(a), load.placeOf(b), IdentityRules.APART));
    }
    Engine engine =
        Start.afresh(
            load.finish(workers),
            new Method(
                parameters,
                new Granularity(levels, Granularity.NO_CAP, 1),
                Survivor.OLDEST,
                false,
                Figure.BUILT_IN,
                new IdentityRules(true, 1, 0)));
    engine.detect(workers);
    if (streamed) stream(engine, records, traits, pairs, vetoes);
    return engine
        .view()
        .nodes()
        .boxed()
        .collect(Collectors.toMap(Long::intValue, engine.view()::finestIdOf));
  }

  /** The records arrive in a random order, and each pair or veto comes with its later record. */
  private void stream(
      Engine engine, int[] records, List<Traits> traits, Edges pairs, Edges vetoes) {
    int[] order = IntArrays.shuffle(IntStream.range(0, records.length).toArray(), new Random(2));
    Int2IntOpenHashMap batchOf = new Int2IntOpenHashMap();
    List<List<Consumer<Edits>>> batches =
        Stream.<List<Consumer<Edits>>>generate(ArrayList::new)
            .limit(records.length / BATCH + 1)
            .toList();
    for (int i = 0; i < order.length; i++) {
      int place = order[i];
      batchOf.put(records[place], i / BATCH);
      batches.get(i / BATCH).add(edits -> edits.addNode(records[place], traits.get(place)));
    }
    pairs.forEach(
        (a, b, weight) ->
            batches
                .get(Math.max(batchOf.get(a), batchOf.get(b)))
                .add(edits -> edits.setWeight(a, b, weight)));
    vetoes.forEach(
        (a, b, weight) ->
            batches
                .get(Math.max(batchOf.get(a), batchOf.get(b)))
                .add(edits -> edits.setDecision(a, b, IdentityRules.APART)));
    for (List<Consumer<Edits>> batch : batches) {
      engine.edit(edits -> batch.forEach(edit -> edit.accept(edits)));
      engine.update(workers);
    }
  }
}
