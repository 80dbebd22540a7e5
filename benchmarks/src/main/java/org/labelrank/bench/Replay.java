package org.labelrank.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.labelrank.api.Summary;
import org.labelrank.engine.Parameters;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.Measures;

/**
 * An evolving graph, followed by updates and recomputed at each step, in memory and on one thread.
 */
final class Replay {
  static final List<Map.Entry<String, Parameters>> VARIANTS =
      List.of(Map.entry("multilevel", InMemory.MULTILEVEL), Map.entry("classic", InMemory.CLASSIC));

  /** Infomap and MCL are slow, so they run on about this many steps. */
  private static final int PEER_STEPS = 36;

  private final String name;
  private final String unit;
  private final boolean directed;
  private final Samples millis = new Samples();
  private final Samples modularity = new Samples();
  private final Plot quality;
  private final Plot counts;

  Replay(String name, String unit, boolean directed) {
    this.name = name;
    this.unit = unit;
    this.directed = directed;
    quality = new Plot(name + ": modularity", unit, "modularity");
    counts = new Plot(name + ": number of communities", unit, "communities").logarithmic();
  }

  void run(Report report, List<List<Change>> steps) throws IOException {
    for (Map.Entry<String, Parameters> variant : VARIANTS)
      follow(variant.getKey(), variant.getValue(), steps);
    List<Peer> peers = Arrays.stream(Peer.values()).filter(Peer::isInstalled).toList();
    if (peers.size() < Peer.values().length)
      report.note("Infomap needs python3-igraph and MCL needs mcl. Installed: " + peers);
    recompute(steps, peers);

    Plot time = new Plot(name + ": time so far", unit, "milliseconds").logarithmic();
    report.table(
        name,
        "method",
        "steps run",
        "mean modularity",
        "seconds for all steps",
        "against multilevel updates",
        "against classic updates");
    for (String method : millis.names()) {
      double[] each = millis.all(method);
      double mean = millis.mean(method);
      report.row(
          method,
          each.length,
          modularity.mean(method),
          mean * steps.size() / 1000,
          Report.times(mean / millis.mean("multilevel, updated")),
          Report.times(mean / millis.mean("classic, updated")));
      double stride = (double) steps.size() / each.length;
      double sum = 0;
      for (int i = 0; i < each.length; i++)
        time.add(method, (i + 1) * stride, sum += each[i] * stride);
    }
    time.save(name + "-time");
    quality.save(name + "-modularity");
    counts.save(name + "-communities");
  }

  private void follow(String variant, Parameters parameters, List<List<Change>> steps)
      throws IOException {
    steps.forEach(new InMemory(new Edges(), directed, parameters)::step); // warms the JIT
    InMemory engine = new InMemory(new Edges(), directed, parameters);
    Plot sizes = new Plot(name + ": community sizes, " + variant, unit, "nodes").logarithmic();
    String method = variant + ", updated";
    for (int step = 0; step < steps.size(); step++) {
      List<Change> changes = steps.get(step);
      millis.time(method, () -> engine.step(changes));
      Summary summary = engine.view.summary(0);
      note(method, step, summary.modularity(), summary.communityCount());
      for (String key : List.of("max", "p90", "p50", "p10"))
        sizes.add(key, step, ((Number) summary.distribution().getOrDefault(key, 0)).doubleValue());
    }
    sizes.save(name + "-sizes-" + variant);
  }

  private void recompute(List<List<Change>> steps, List<Peer> peers) throws IOException {
    Evolution graph = new Evolution();
    int stride = Math.max(1, steps.size() / PEER_STEPS);
    for (int step = 0; step < steps.size(); step++) {
      graph.apply(steps.get(step));
      Edges edges = graph.edges();
      if (edges.size() == 0) continue;
      for (Map.Entry<String, Parameters> variant : VARIANTS) {
        String method = variant.getKey() + ", recomputed";
        note(
            method,
            step,
            edges,
            millis.time(method, () -> new InMemory(edges, directed, variant.getValue())).ids());
      }
      note("Leiden", step, edges, millis.time("Leiden", () -> Measures.leiden(edges, 1)));
      for (Peer peer : step % stride == stride / 2 ? peers : List.<Peer>of()) {
        Peer.Result result = peer.run(edges);
        millis.add(peer.title, result.millis());
        note(peer.title, step, edges, result.ids());
      }
    }
  }

  private void note(String method, int step, Edges edges, Map<Integer, Long> ids) {
    note(
        method,
        step,
        Measures.modularity(edges, ids, directed),
        new HashSet<>(ids.values()).size());
  }

  private void note(String method, int step, double value, int communities) {
    modularity.add(method, value);
    quality.add(method, step, value);
    counts.add(method, step, communities);
  }
}
