package org.labelrank.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.labelrank.api.CommunityTable;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.View;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.LocalServer;
import org.labelrank.testkit.Measures;

/** How many summaries a GraphRAG index asks for while graphrag-carol arrives chunk by chunk. */
final class Summaries {
  private static final int LEVELS = 3;

  private Summaries() {}

  static void run(Report report, Datasets datasets) {
    List<List<Change>> chunks = chunks(datasets);
    report.table(
        "graphrag-carol, three levels, groups of at most 10",
        "mergeBelow",
        "lone groups, grown",
        "fresh",
        "with different members",
        "summaries: a rebuild after each chunk",
        "what was touched",
        "after a turnover of a fifth");
    for (int mergeBelow : new int[] {Granularity.NO_MERGING, 2}) {
      Granularity granularity = new Granularity(LEVELS, 10, 1, mergeBelow);
      InMemory grown = new InMemory(new Edges(), false, InMemory.MULTILEVEL, granularity);
      InMemory fresh = grown;
      Map<Long, Long> summarisedAt = new HashMap<>();
      long rebuilt = 0;
      long touched = 0;
      long turnedOver = 0;
      for (List<Change> chunk : chunks) {
        grown.step(chunk);
        fresh = new InMemory(grown.replayed(), false, InMemory.MULTILEVEL, granularity);
        rebuilt += needingSummaries(fresh.view).size();
        for (CommunityTable.Row row : needingSummaries(grown.view)) {
          if (row.touched() == grown.view.summary(0).version()) touched++;
          if (summarisedAt.containsKey(row.id())
              && 5 * (row.turnover() - summarisedAt.getOrDefault(row.id(), 0L)) < row.size())
            continue;
          summarisedAt.put(row.id(), row.turnover());
          turnedOver++;
        }
      }
      report.row(
          mergeBelow == Granularity.NO_MERGING ? "none" : mergeBelow,
          lone(grown),
          lone(fresh),
          needingSummaries(grown.view).size(),
          rebuilt,
          touched,
          turnedOver);
    }
  }

  static void star(Report report) throws IOException {
    Edges ordinary = Generator.planted(100_000, 1);
    Edges edges = ordinary.slice(0, ordinary.size());
    int hub = ordinary.nodes().length;
    for (int leaf = 1; leaf <= 200_000; leaf++) edges.add(hub, hub + leaf);
    try (LocalServer server = Servers.load(Servers.named("star"), edges)) {
      new Cypher(server::query).call("detect", "levels: 3, maxGroupSize: 50");
      double elsewhere = 0;
      double onTheStar = 0;
      // The first turns warm the server up.
      for (int turn = 0; turn < 3; turn++) {
        elsewhere = new UpdateSpeed(server, ordinary).oneNode();
        onTheStar = new UpdateSpeed(server, new Edges().add(hub, hub)).oneNode();
      }
      report.table("A new leaf on a star of 200,000", "elsewhere, ms", "on the star, ms", "ratio");
      report.row(elsewhere, onTheStar, Report.times(onTheStar / elsewhere));
    }
  }

  /** One with a single child copies that child's summary. */
  private static List<CommunityTable.Row> needingSummaries(View view) {
    return IntStream.range(0, LEVELS)
        .boxed()
        .flatMapToLong(view::communities)
        .filter(id -> view.childCount(id) != 1)
        .mapToObj(id -> requireNonNull(view.community(id)))
        .toList();
  }

  private static long lone(InMemory model) {
    return Measures.groups(model.ids(LEVELS - 1)).stream()
        .filter(group -> group.size() == 1)
        .count();
  }

  private static List<List<Change>> chunks(Datasets datasets) {
    Map<String, Integer> numbers = new HashMap<>();
    Map<List<Integer>, Double> weights = new HashMap<>();
    Map<String, List<Change>> chunks = new LinkedHashMap<>();
    for (List<String> row : datasets.timedRows("graphrag-carol")) {
      List<Integer> ends =
          row.subList(1, 3).stream()
              .map(name -> numbers.computeIfAbsent(name, first -> numbers.size()))
              .toList();
      chunks
          .computeIfAbsent(row.get(0), first -> new ArrayList<>())
          .add(
              new Change(
                  ends.get(0),
                  ends.get(1),
                  weights.merge(ends, Double.parseDouble(row.get(3)), Double::sum)));
    }
    return List.copyOf(chunks.values());
  }
}
