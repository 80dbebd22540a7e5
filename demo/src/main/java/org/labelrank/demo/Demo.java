package org.labelrank.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.labelrank.testkit.Build;
import org.labelrank.testkit.LocalServer;
import org.neo4j.driver.exceptions.Neo4jException;

/** Starts a local Neo4j with the plugin, loads a graph, and prints its communities. */
public final class Demo {
  private static final int LIVE_STEPS_BEFORE_EXIT = 4;

  private Demo() {}

  public static void main(String[] arguments) throws IOException {
    boolean exit = List.of(arguments).contains("--exit");
    boolean live = List.of(arguments).contains("--live");
    // A home for each run: two demos can run at once, and a user's imports outlive the next start.
    Path home = Files.createTempDirectory(Build.ROOT.resolve("demo/target"), "neo4j-");
    System.out.println("Starting Neo4j ...");
    try (Guide guide = new Guide();
        LocalServer server =
            guide.openIn(new LocalServer(home)).heap("2g").withBrowser(7474, 7687).start()) {
      server.offerForImport(Build.ROOT.resolve("cypher-examples/payments.csv"));
      LiveGraph graph = live ? new LiveGraph(server) : null;
      if (!live) Karate.load(server);
      printCommunities(
          server,
          live
              ? "CALL labelrank.detect({levels: 2, maxGroupSize: 12, alerts: {ring: {size: {gte: 6}, density: {gte: 0.5}}}})"
              : "CALL labelrank.detect()");
      System.out.printf("%nBrowser:        %s%n", server.browserUrl());
      System.out.printf(
          "                Press Connect (no password), then run  CALL labelrank.view({colorBy: 'rank'})%n");
      System.out.printf(
          "Guide:          :play %s%nBolt:           %s%nImport folder:  %s%n%n",
          guide.url(), server.boltUri(), server.importFolder());
      if (!exit) System.out.println("Ctrl-C stops the server.");
      if (live) System.out.println("Writing to the graph. Its events and alerts:");
      for (int step = 0; exit ? live && step < LIVE_STEPS_BEFORE_EXIT : server.isAlive(); step++) {
        if (!exit) LockSupport.parkNanos(2_000_000_000L);
        if (graph != null) step(graph, server);
      }
    }
  }

  private static void step(LiveGraph graph, LocalServer server) {
    try {
      graph.step();
    } catch (Neo4jException | IllegalStateException e) {
      // A user may have dropped the model, or Ctrl-C has reached the server first.
      LockSupport.parkNanos(1_000_000_000);
      if (server.isAlive()) System.out.println("  " + e.getMessage());
    }
  }

  private static void printCommunities(LocalServer server, String detect) {
    Map<String, Object> summary = server.query(detect, Map.of()).get(0);
    System.out.printf(
        Locale.ROOT,
        "%n%s: %s nodes, %s relationships, %s communities, modularity %.4f%n",
        detect,
        summary.get("nodeCount"),
        summary.get("relationshipCount"),
        summary.get("communityCount"),
        (Double) summary.get("modularity"));
    for (Map<String, Object> row :
        server.query(
            """
        MATCH (n) WHERE n.communityId IS NOT NULL
        RETURN n.communityId AS id, collect(n.name) AS names ORDER BY id
        """,
            Map.of())) {
      System.out.printf("  community %s: %s%n", row.get("id"), row.get("names"));
    }
  }
}
