package org.labelrank.bench;

import java.io.IOException;
import java.util.Random;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.LocalServer;

/** What tenants and a window cost, on generated graphs of a million relationships. */
final class ScopeCost {
  private static final int TENANTS = 10_000;
  private static final int NODES_EACH = 25;

  private ScopeCost() {}

  static void run(Report report) throws IOException {
    Edges tenants = new Edges();
    for (int tenant = 0; tenant < TENANTS; tenant++) {
      Random random = new Random(tenant);
      for (int e = 0; e < 100; e++) {
        int a = e % NODES_EACH;
        int b = random.nextInt(5) == 0 ? random.nextInt(NODES_EACH) : a / 5 * 5 + random.nextInt(5);
        tenants.add(
            tenant * NODES_EACH + a, tenant * NODES_EACH + (a == b ? (a + 1) % NODES_EACH : b));
      }
    }
    Edges whole = Generator.planted(1_000_000, 4, 1);
    Edges both = whole.slice(0, whole.size());
    int first = whole.nodes().length;
    tenants.forEach((a, b, weight) -> both.add(first + a, first + b));
    try (LocalServer server = Servers.load(Servers.named("scopes"), both)) {
      Cypher cypher = new Cypher(server::query);
      cypher.run(
          "MATCH (n:N) WHERE n.id < $first CALL (n) { SET n:Whole } IN TRANSACTIONS",
          "first",
          first);
      cypher.run(
          "MATCH (n:N) WHERE n.id >= $first CALL (n) { SET n:Shared, n.tenant = (n.id - $first) / $each } IN TRANSACTIONS",
          "first",
          first,
          "each",
          NODES_EACH);
      cypher.run(
          "MATCH (:Whole)-[r]->() CALL (r) { SET r.at = timestamp() - toInteger(rand() * 86400000) } IN TRANSACTIONS");
      SettingsCost.compare(
          report,
          "A million relationships: in one graph, in 10,000 tenants, and in a window",
          server,
          settings -> settings.contains("tenant") ? both.slice(whole.size(), both.size()) : whole,
          "nodeLabels: 'Whole'",
          "nodeLabels: 'Shared', tenantProperty: 'tenant'",
          "nodeLabels: 'Whole', window: {property: 'at', duration: 'P30D'}");
    }
  }
}
