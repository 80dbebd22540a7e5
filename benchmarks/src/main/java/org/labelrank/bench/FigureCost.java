package org.labelrank.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/**
 * What figures over a million different values cost an update, and how well {@code top} labels a
 * graph.
 */
final class FigureCost {
  private static final String FIGURES =
      "figures: {low: {min: 'id'}, high: {max: 'id'}, kinds: {distinct: 'id'}, usual: {top: 'id'}}";
  private static final String COMPONENTS = "variant: 'components', overwrite: true";
  private static final double KNOWN_SHARE = 0.05;

  private FigureCost() {}

  static void updates(Report report) throws IOException {
    report.table(
        "min, max, distinct and top over one component",
        "nodes",
        "an update without, ms",
        "with, ms",
        "ratio",
        "their heap, MB",
        "by estimate");
    for (int nodes : new int[] {10_000, 1_000_000}) {
      Edges tree = new Edges();
      for (int node = 1; node < nodes; node++) tree.add(node, (node - 1) / 4);
      try (LocalServer server = Servers.load(Servers.named("figures"), tree)) {
        Cypher cypher = new Cypher(server::query);
        UpdateSpeed clock = new UpdateSpeed(server, tree);
        Samples samples = new Samples();
        cypher.call("detect", COMPONENTS);
        int largest = nodes - 1;
        for (int round = -1; round < 2; round++) {
          for (String figures : List.of("figures: {}", FIGURES)) {
            cypher.call("configure", figures);
            // Each update deletes the node with the largest value.
            for (int i = 0; i < 400; i++) {
              int id = largest--;
              double millis =
                  clock.timeFromCommit(
                      inside -> inside.run("MATCH (n:N {id: $id}) DETACH DELETE n", "id", id),
                      () -> cypher.call("update"));
              if (round >= 0 && i >= 100) samples.add(figures, millis);
            }
            if (round == 1) samples.add("heap " + figures, server.liveHeap() / 1e6);
          }
        }
        report.row(
            nodes,
            samples.median("figures: {}"),
            samples.median(FIGURES),
            Report.times(samples.median(FIGURES) / samples.median("figures: {}")),
            samples.median("heap " + FIGURES) - samples.median("heap figures: {}"),
            (cypher.call("estimate", COMPONENTS + ", " + FIGURES).real("retainedBytes")
                    - cypher.call("estimate", COMPONENTS).real("retainedBytes"))
                / 1e6);
      }
    }
  }

  /**
   * It follows the communities page: the known classes choose the resolution, and then label their
   * communities.
   */
  static void labels(Report report, Datasets datasets) throws IOException {
    report.table(
        "Labelling from 5% of the classes, mean of ten draws",
        "graph",
        "right at resolution 1",
        "at the chosen one",
        "without a label there",
        "the largest class");
    for (String name : List.of("email-eu-core", "primary-school")) {
      Edges edges = datasets.edges(name);
      Map<Integer, Long> truth = datasets.truth(name);
      List<Integer> nodes =
          new ArrayList<>(Arrays.stream(edges.nodes()).boxed().filter(truth::containsKey).toList());
      try (LocalServer server = Servers.load(Servers.named("figures"), edges)) {
        Cypher cypher = new Cypher(server::query);
        Samples samples = new Samples();
        for (int draw = 0; draw < 10; draw++) {
          Collections.shuffle(nodes, new Random(draw));
          int known = (int) Math.round(KNOWN_SHARE * nodes.size());
          cypher.run(
              "MATCH (n:N) SET n.class = $classes[toString(n.id)]",
              "classes",
              nodes.subList(0, known).stream()
                  .collect(Collectors.toMap(String::valueOf, truth::get)));
          double chosen =
              cypher
                  .one(
                      "UNWIND [0.5, 1, 2, 4] AS resolution CALL labelrank.stats({resolution: resolution, truthProperty: 'class'}) YIELD agreement RETURN resolution ORDER BY agreement[0].ari DESC, abs(log(resolution)) LIMIT 1")
                  .real("resolution");
          List<Integer> others = nodes.subList(known, nodes.size());
          samples.add(
              "plain",
              share(
                  others,
                  label(cypher, 1),
                  (node, label) -> Objects.equals(truth.get(node), label)));
          Map<Integer, Object> labels = label(cypher, chosen);
          samples.add(
              "chosen",
              share(others, labels, (node, label) -> Objects.equals(truth.get(node), label)));
          samples.add("none", share(others, labels, (node, label) -> label == null));
        }
        long most =
            Collections.max(
                nodes.stream()
                    .collect(Collectors.groupingBy(truth::get, Collectors.counting()))
                    .values());
        report.row(
            name,
            Report.percent(samples.mean("plain")),
            Report.percent(samples.mean("chosen")),
            Report.percent(samples.mean("none")),
            Report.percent((double) most / nodes.size()));
      }
    }
  }

  private static double share(
      List<Integer> nodes,
      Map<Integer, Object> labels,
      BiPredicate<Integer, @Nullable Object> test) {
    return (double) nodes.stream().filter(node -> test.test(node, labels.get(node))).count()
        / nodes.size();
  }

  private static Map<Integer, Object> label(Cypher cypher, double resolution) {
    cypher.call(
        "detect", "overwrite: true, figures: {label: {top: 'class'}}, resolution: " + resolution);
    List<Row> rows =
        cypher.run(
            "CALL labelrank.communities() YIELD communityId, figures WHERE figures.label IS NOT NULL MATCH (n:N {communityId: communityId}) RETURN n.id AS id, figures.label AS label");
    cypher.call("drop");
    return rows.stream()
        .collect(Collectors.toMap(row -> (int) row.integer("id"), row -> row.get("label")));
  }
}
