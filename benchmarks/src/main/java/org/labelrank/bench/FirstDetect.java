package org.labelrank.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;
import org.labelrank.testkit.Measures;

/**
 * The phases of a first detect beside GDS, and beside an earlier jar. The contenders take turns.
 */
final class FirstDetect implements AutoCloseable {
  static final String OURS = "LabelRank";
  static final int WARM_UPS = 3;
  static final int ROUNDS = 11;

  final Samples samples = new Samples();
  private final Cypher cypher;

  /**
   * By name, a server for each of the two jars, if they are compared. In the server that it shares
   * with GDS, this jar would also pay for collecting what GDS leaves on the heap.
   */
  private final Map<String, LocalServer> apart = new LinkedHashMap<>();

  /** Scores the ids that are on the nodes. */
  private final ToDoubleFunction<Cypher> modularity;

  FirstDetect(LocalServer server, @Nullable Path baselineFolder, Edges edges, boolean scored)
      throws IOException {
    cypher = new Cypher(server::query);
    if (baselineFolder != null) {
      apart.put("this jar, alone", Servers.load(Servers.named("alone"), edges));
      apart.put("the earlier jar, alone", Servers.load(Servers.baseline(baselineFolder), edges));
    }
    modularity = where -> scored ? Measures.modularity(edges, where.ids(), false) : Double.NaN;
  }

  /** One turn in each server. */
  void ours(String settings) {
    detect(OURS, settings);
    apart.forEach((name, server) -> detect(new Cypher(server::query), name, settings));
  }

  void detect(String name, String settings) {
    detect(cypher, name, settings);
  }

  private void detect(Cypher where, String name, String settings) {
    Row row =
        samples.time(
            name, () -> where.call("detect", "concurrency: " + Servers.THREADS + settings));
    where.call("drop");
    finish(where, name, row.real("loadMillis"), row);
  }

  void gds(String algorithm) {
    Gds gds = new Gds(cypher);
    String name = "GDS " + algorithm;
    List<Row> rows =
        samples.time(
            name,
            () ->
                algorithm.equals("wcc")
                    ? List.of(gds.projectBare(), gds.writeBare(algorithm, "communityId"))
                    : List.of(gds.project(), gds.write(algorithm, "communityId", Map.of())));
    gds.drop();
    finish(cypher, name, rows.get(0).real("projectMillis"), rows.get(1));
  }

  private void finish(Cypher where, String name, double readMillis, Row row) {
    samples.add(name + " read", readMillis);
    samples.add(name + " compute", row.real("computeMillis"));
    samples.add(name + " write", row.real("writeMillis"));
    if (!samples.names().contains(name + " modularity")
        || samples.all(name + " modularity").length < 3)
      samples.add(name + " modularity", modularity.applyAsDouble(where));
    erase(where);
  }

  /** Otherwise later turns would find larger records, or nothing to write. */
  static void erase(Cypher where) {
    where.run("MATCH (n:N) CALL (n) { REMOVE n.communityId } IN TRANSACTIONS OF 10000 ROWS");
  }

  void table(Report report, String title) {
    report.table(
        title,
        "method",
        "read ms",
        "compute ms",
        "write ms",
        "total ms",
        "against LabelRank",
        "its writes against ours",
        "modularity");
    for (String name : samples.names()) {
      if (!samples.names().contains(name + " read")) continue;
      report.row(
          name,
          samples.median(name + " read"),
          samples.median(name + " compute"),
          samples.median(name + " write"),
          samples.median(name),
          Report.times(samples.median(name) / samples.median(OURS)),
          Report.times(samples.median(name + " write") / samples.median(OURS + " write")),
          samples.median(name + " modularity"));
    }
  }

  @Override
  public void close() {
    apart.values().forEach(LocalServer::close);
  }
}
