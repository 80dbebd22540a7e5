package org.labelrank.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.labelrank.testkit.Build;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.LocalServer;

/**
 * The shipped configuration and rules, with Prometheus's own exporter as an agent in the server.
 */
class MonitoringIT {
  private static final Path SHIPPED = Build.ROOT.resolve("monitoring");
  private final int port = LocalServer.freePort(0);

  private String scrape() throws IOException {
    try (InputStream page =
        URI.create("http://127.0.0.1:" + port + "/metrics").toURL().openStream()) {
      return new String(page.readAllBytes(), UTF_8);
    }
  }

  @Test
  @Timeout(120)
  void theExporterShowsAModelUntilItEnds() throws IOException {
    Path agent =
        Build.ROOT.resolve("integration-tests/target/dependency/jmx_prometheus_javaagent.jar");
    try (LocalServer server =
        OwnServer.named("monitoring")
            .jvmOption(
                "-javaagent:"
                    + agent
                    + "=127.0.0.1:"
                    + port
                    + ":"
                    + SHIPPED.resolve("jmx-exporter.yaml"))
            .start()) {
      Cypher cypher = new Cypher(server::query);
      cypher.run("CREATE (:N)-[:E]->(:N)");
      cypher.call("apply");
      cypher.run("CREATE (:N)");
      cypher.call("update");
      String labels = "{database=\"neo4j\",model=\"default\"} ";
      assertThat(scrape())
          .contains(
              "labelrank_healthy" + labels + "1.0",
              "labelrank_node_count" + labels + "3.0",
              "labelrank_changes_total" + labels + "1.0")
          .contains(
              Pattern.compile("labelrank_\\w+")
                  .matcher(Files.readString(SHIPPED.resolve("alerts.yaml")))
                  .results()
                  .map(metric -> metric.group() + labels)
                  .toList());

      cypher.run("MATCH (n) DETACH DELETE n");
      while (scrape().contains("labelrank_healthy")) LockSupport.parkNanos(20_000_000);
      assertThat(server.log())
          .contains("ends the model 'default'. Its nodes were deleted together with its graph.");
    }
  }
}
