package org.labelrank.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.labelrank.testkit.Build;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/** Servers for benchmarks: room enough that neither the heap nor the disk decides. */
final class Servers {
  static final int THREADS = 2;

  private Servers() {}

  static LocalServer named(String name) {
    return named(name, 4);
  }

  static LocalServer named(String name, int heapGb) {
    return new LocalServer(Build.ROOT.resolve("benchmarks/target/servers").resolve(name))
        .heap(heapGb + "g")
        .jvmOption("-Xms" + heapGb + "g")
        .jvmOption("-XX:+AlwaysPreTouch")
        .set("server.memory.pagecache.size", heapGb > 4 ? "5g" : "2g");
  }

  /** With the labelrank.jar in this folder in place of the one that was built. */
  static LocalServer baseline(Path folder) {
    return named("baseline").plugin(folder.resolve("labelrank.jar"));
  }

  /** Imports the graph with neo4j-admin, and starts the server. */
  static LocalServer load(LocalServer server, Edges edges) throws IOException {
    Path nodes =
        write(
            server, "nodes.csv", "id:ID", Arrays.stream(edges.nodes()).mapToObj(Integer::toString));
    Path links =
        write(
            server,
            "links.csv",
            ":START_ID,:END_ID,weight:double",
            IntStream.range(0, edges.size())
                .mapToObj(e -> edges.source(e) + "," + edges.target(e) + "," + edges.weight(e)));
    server.admin(
        "database",
        "import",
        "full",
        "neo4j",
        "--id-type=integer",
        "--nodes=N=" + nodes,
        "--relationships=E=" + links,
        "--report-file=" + server.home().resolve("import.report"));
    Files.delete(nodes);
    Files.delete(links);
    new Cypher(server.start()::query).createIndex();
    return server;
  }

  private static Path write(LocalServer server, String name, String header, Stream<String> lines)
      throws IOException {
    Iterable<String> all = () -> Stream.concat(Stream.of(header), lines).iterator();
    return Files.write(server.importFolder().resolve(name), all);
  }
}
