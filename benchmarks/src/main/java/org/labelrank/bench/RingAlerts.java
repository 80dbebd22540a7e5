package org.labelrank.bench;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.labelrank.api.Alert;
import org.labelrank.api.AlertRule;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.Members;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.SmallGroups;
import org.labelrank.work.Control;

/**
 * How many rings a rule reports while they arrive link by link, and which shapes the groups find.
 */
final class RingAlerts {
  private static final Granularity GROUPS = new Granularity(2, Granularity.NO_CAP, 1);
  private static final int COMMITS = 100;
  private static final int COMMITS_A_RING = 20;
  private static final int SEEDS = 5;

  private RingAlerts() {}

  static void run(Report report, Datasets datasets) {
    Edges enron = datasets.edges("email-enron");
    report.table(
        "Rings that arrive link by link, by seed", "graph", "of 30, reported", "other alerts");
    arrive(report, "bitcoin-otc", datasets.times("bitcoin-otc").distinctPairs());
    arrive(report, "email-enron", enron.distinctPairs().shuffled(1));
    report.table("Shapes in email-enron that a group matches", "shape", "share found");
    for (SmallGroups.Shape shape : SmallGroups.Shape.values()) {
      SmallGroups rings = SmallGroups.shapes(enron, shape, 100, 1).in(enron);
      report.row(
          shape,
          Report.percent(
              rings.found(new InMemory(rings.edges(), false, InMemory.MULTILEVEL, GROUPS).ids(1))));
    }
  }

  private static void arrive(Report report, String name, Edges graph) {
    List<Integer> found = new ArrayList<>();
    List<Integer> others = new ArrayList<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      int known = graph.size() / 10 * 9;
      SmallGroups rings = SmallGroups.shapes(graph, SmallGroups.Shape.DENSE, 30, seed);
      InMemory model = InMemory.growing(graph.slice(0, known), InMemory.MULTILEVEL, GROUPS);
      model
          .engine
          .ledger()
          .declare(
              List.of(
                  new AlertRule(
                      "ring",
                      1,
                      now ->
                          now.size() >= 6
                              && now.size() <= 200
                              && now.real("density") >= 0.35
                              && now.whole("innerLinks") >= 8)));
      Set<Set<Integer>> reported = new HashSet<>();
      int other = 0;
      for (List<Change> commit :
          commits(graph.slice(known, graph.size()), rings, new Random(seed))) {
        long seen = model.view.lastAlert();
        model.step(commit);
        model.engine.ledger().saved();
        for (Alert alert : model.view.alerts(seen).entries()) {
          List<Integer> members =
              Members.of(model.view, alert.communityId(), Long.MAX_VALUE, Control.NONE, () -> {})
                  .stream()
                  .map(each -> (int) each.node())
                  .toList();
          List<Set<Integer>> matches =
              rings.truth().stream()
                  .filter(
                      ring ->
                          members.stream().filter(ring::contains).count()
                              >= Math.max(4, members.size() / 2.0))
                  .toList();
          reported.addAll(matches);
          if (matches.isEmpty()) other++;
        }
      }
      found.add(reported.size());
      others.add(other);
    }
    report.row(name, found, others);
  }

  private static List<List<Change>> commits(Edges rest, SmallGroups rings, Random random) {
    List<List<Change>> commits =
        Stream.<List<Change>>generate(ArrayList::new).limit(COMMITS).toList();
    for (int e = 0; e < rest.size(); e++)
      commits
          .get((int) ((long) e * COMMITS / rest.size()))
          .add(new Change(rest.source(e), rest.target(e), 1));
    for (Set<Integer> ring : rings.truth()) {
      int first = random.nextInt(COMMITS - COMMITS_A_RING + 1);
      rings
          .edges()
          .forEach(
              (a, b, weight) -> {
                if (ring.contains(a))
                  commits.get(first + random.nextInt(COMMITS_A_RING)).add(new Change(a, b, weight));
              });
    }
    return commits;
  }
}
