package org.labelrank.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.labelrank.engine.ClassicParameters;
import org.labelrank.engine.SelfLoop;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.Measures;

/** The paper's second and third experiment: citations and Bluetooth scans, week by week. */
final class WeeklySets {
  private static final int WEEK = 7 * 86_400;
  private static final int SAMPLES = 8;

  private WeeklySets() {}

  static void citations(Report report, Datasets datasets) throws IOException {
    List<List<Change>> weeks =
        new ArrayList<>(
            byWeek(datasets.times("cit-hepth")).values().stream()
                .map(week -> Evolution.growth(week, week.size()).get(0))
                .toList());
    // The paper has 359 weeks; all before them are its first snapshot.
    List<List<Change>> earlier = weeks.subList(0, weeks.size() - 358);
    List<Change> first = earlier.stream().flatMap(List::stream).toList();
    earlier.clear();
    weeks.add(0, first);
    compare(report, "cit-hepth", weeks, SAMPLES);
  }

  static void bluetooth(Report report, Datasets datasets) throws IOException {
    List<List<Change>> weeks = new ArrayList<>();
    Map<List<Integer>, Double> last = Map.of();
    for (Edges week : byWeek(datasets.times("reality-mining-bluetooth")).values()) {
      Map<List<Integer>, Double> counts = new LinkedHashMap<>();
      week.forEach(
          (a, b, one) -> counts.merge(List.of(Math.min(a, b), Math.max(a, b)), one, Double::sum));
      weeks.add(
          Stream.concat(last.keySet().stream(), counts.keySet().stream())
              .distinct()
              .map(pair -> new Change(pair.get(0), pair.get(1), counts.getOrDefault(pair, 0.0)))
              .toList());
      last = counts;
    }
    compare(report, "reality-mining-bluetooth", weeks, weeks.size());
    report.table("Bluetooth scans: classic's weighted modularity", "q", "with weights", "without");
    for (double q : new double[] {0.1, 0.3, 0.6, 0.9})
      report.row(
          q,
          WeightsAndDirections.undirected(weeks, true, q),
          WeightsAndDirections.undirected(weeks, false, q));
  }

  private static Map<Long, Edges> byWeek(Edges times) {
    Map<Long, Edges> weeks = new TreeMap<>();
    times.forEach(
        (a, b, time) ->
            weeks
                .computeIfAbsent((long) ((time - times.weight(0)) / WEEK), any -> new Edges())
                .add(a, b));
    return weeks;
  }

  /** Every method is judged on the same weeks. Updates are timed on all. */
  private static void compare(Report report, String name, List<List<Change>> weeks, int samples)
      throws IOException {
    Map<String, InMemory> updated = new LinkedHashMap<>();
    updated.put("classic, updated", new InMemory(new Edges(), false, InMemory.CLASSIC));
    updated.put(
        "classic, restartShare 0.2",
        new InMemory(
            new Edges(),
            false,
            new ClassicParameters(2, 0.1, 0.3, new SelfLoop(SelfLoop.Rule.MEAN, 0), 50, 0.2)));
    updated.put("multilevel, updated", new InMemory(new Edges(), false, InMemory.MULTILEVEL));
    List<Peer> peers = Arrays.stream(Peer.values()).filter(Peer::isInstalled).toList();
    Samples millis = new Samples();
    Samples modularity = new Samples();
    Evolution graph = new Evolution();
    for (int week = 0; week < weeks.size(); week++) {
      List<Change> changes = weeks.get(week);
      graph.apply(changes);
      updated.forEach((method, engine) -> millis.time(method, () -> engine.step(changes)));
      if ((week + 1) * samples / weeks.size() == week * samples / weeks.size()) continue;
      Edges edges = graph.edges();
      updated.forEach(
          (method, engine) -> modularity.add(method, engine.view.summary(0).modularity()));
      modularity.add(
          "classic, afresh",
          millis
              .time("classic, afresh", () -> new InMemory(edges, false, InMemory.CLASSIC))
              .view
              .summary(0)
              .modularity());
      for (Peer peer : peers) {
        Peer.Result result = peer.run(edges);
        millis.add(peer.title, result.millis());
        modularity.add(peer.title, Measures.modularity(edges, result.ids(), false));
      }
    }
    report.table(
        name + ", " + weeks.size() + " weeks",
        "method",
        "mean modularity",
        "at the end",
        "ms a week",
        "against classic updates");
    for (String method : millis.names()) {
      double[] all = modularity.all(method);
      report.row(
          method,
          modularity.mean(method),
          all[all.length - 1],
          millis.mean(method),
          Report.times(millis.mean(method) / millis.mean("classic, updated")));
    }
  }
}
