package org.labelrank.bench;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.LocalServer;

/** Two generated graphs, one ten times the other. */
final class Scale {
  private Scale() {}

  static void run(Report report, int size, int perNode) throws IOException {
    boolean huge = size > 1_000_000;
    Samples small = measure(size, perNode, huge);
    Samples large = measure(10 * size, perNode, huge);
    report.table(
        "Ten times the graph",
        "median of",
        size / 1_000_000 + " million",
        size / 100_000 + " million",
        "ratio");
    for (String name : small.names())
      report.row(
          name,
          small.median(name),
          large.median(name),
          Report.times(large.median(name) / small.median(name)));
  }

  private static Samples measure(int size, int perNode, boolean huge) throws IOException {
    Edges edges = Generator.planted(size, perNode, 1);
    LocalServer empty = Floor.install(Servers.named("scale", huge ? 12 : 4));
    Samples samples = new Samples();
    try (LocalServer server = Servers.load(empty, edges)) {
      Cypher cypher = new Cypher(server::query);
      int warmUps = size > 10_000_000 ? 0 : size > 1_000_000 ? 1 : 3;
      for (int round = -warmUps; round < (huge ? 1 : 3); round++) {
        if (round <= 0) samples.clear();
        cypher.run(
            "CALL labelrank.status() YIELD name CALL labelrank.drop({removeProperties: true}) YIELD name AS dropped RETURN dropped");
        Row row =
            samples.time(
                "detect, ms", () -> cypher.call("detect", "concurrency: " + Servers.THREADS));
        for (String phase : List.of("load", "compute", "write"))
          samples.add("its " + phase + "Millis", row.real(phase + "Millis"));
      }
      samples.add("one relationship, ms", new UpdateSpeed(server, edges).oneRelationship());
      for (int round = 0; round < 9; round++) {
        for (String read : List.of("communities({limit: 10})", "overview()"))
          samples.time(read + ", ms", () -> cypher.run("CALL labelrank." + read));
      }
      server.stop();
      server.start();
      cypher.call("update");
      samples.add("resuming, ms", loadMillis(server));
      long with = server.liveHeap();
      cypher.call("drop", "removeProperties: " + !huge);
      samples.add("retained heap, MB", (with - server.liveHeap()) / 1e6);
      if (!huge)
        samples.add(
            "slowest stop after TERMINATE, ms", slowestStop(cypher, samples.median("detect, ms")));
      // As cold as the resume was.
      server.stop();
      server.start();
      samples.time("a bare scan after a restart, ms", () -> cypher.run("CALL benchmark.scan()"));
    }
    return samples;
  }

  /** From the log, since the load begins before a client can connect. */
  private static double loadMillis(LocalServer server) {
    Matcher line = Pattern.compile("loaded '\\w+' in (\\d+) ms").matcher(server.log());
    if (!line.find()) throw new IllegalStateException("The log names no load:\n" + server.log());
    return Double.parseDouble(line.group(1));
  }

  /** Terminates detects at moments spread over their length, and waits for the work to end. */
  private static double slowestStop(Cypher cypher, double detectMillis) {
    // Planned once before, since the server has just started.
    cypher.terminate("no such statement");
    cypher.run("CALL labelrank.status()");
    double slowest = 0;
    for (double share : new double[] {0.05, 0.15, 0.3, 0.5, 0.8}) {
      CompletableFuture<?> detect =
          CompletableFuture.runAsync(() -> cypher.call("detect")).exceptionally(terminated -> null);
      LockSupport.parkNanos((long) (share * detectMillis * 1e6));
      slowest =
          Math.max(
              slowest,
              Samples.millis(
                  () -> {
                    cypher.terminate("CALL labelrank.detect");
                    detect.join();
                    while (cypher.run("CALL labelrank.status()").stream()
                        .anyMatch(row -> row.text("state").equals("DETECTING")))
                      LockSupport.parkNanos(5_000_000);
                  }));
    }
    return slowest;
  }
}
