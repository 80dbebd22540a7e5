package org.labelrank.bench;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.labelrank.testkit.Build;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.LocalServer;

/** OpenGDS, the peer. It gets a native projection and as many threads as LabelRank. */
record Gds(Cypher cypher) {
  static LocalServer install(LocalServer server) {
    Set<Path> present =
        Build.classPath("demo/server").stream().map(Gds::artifact).collect(Collectors.toSet());
    Build.classPath("benchmarks/gds").stream()
        .filter(jar -> !present.contains(artifact(jar)))
        .forEach(server::plugin);
    return server.set("dbms.security.procedures.unrestricted", "gds.*");
  }

  private static Path artifact(Path jar) {
    return jar.resolve("../..").normalize();
  }

  Row project(String... nodeProperties) {
    return cypher.one(
        """
        CALL gds.graph.project('graph', {N: {properties: $properties}},
          {E: {orientation: 'UNDIRECTED', properties: 'weight'}}, {readConcurrency: $threads})""",
        "properties",
        List.of(nodeProperties),
        "threads",
        Servers.THREADS);
  }

  /** All that components need: no weights, and one direction. */
  Row projectBare() {
    return cypher.one(
        "CALL gds.graph.project('graph', 'N', 'E', {readConcurrency: $threads})",
        "threads",
        Servers.THREADS);
  }

  Row write(String algorithm, String property, Map<String, Object> settings) {
    Map<String, Object> all =
        new HashMap<>(
            Map.of(
                "writeProperty",
                property,
                "relationshipWeightProperty",
                "weight",
                "concurrency",
                Servers.THREADS));
    all.putAll(settings);
    return cypher.one("CALL gds." + algorithm + ".write('graph', $settings)", "settings", all);
  }

  Row writeBare(String algorithm, String property) {
    return cypher.one(
        "CALL gds." + algorithm + ".write('graph', $settings)",
        "settings",
        Map.of("writeProperty", property, "concurrency", Servers.THREADS));
  }

  void drop() {
    cypher.run("CALL gds.graph.drop('graph') YIELD graphName RETURN graphName");
  }
}
