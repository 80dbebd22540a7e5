package org.labelrank.bench;

import java.util.stream.IntStream;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Procedure;

/** The least that any detect must do: scan the relationships, and write a property on each node. */
public class FloorProcedure {
  private static final int BATCH = 4096;

  @Context public GraphDatabaseService db;

  @Procedure(name = "benchmark.floor", mode = Mode.WRITE)
  @SuppressWarnings("removal") // numeric ids are the cheapest way to a node
  public void floor() {
    long[] nodes;
    try (Transaction tx = db.beginTx()) {
      tx.getAllRelationships().forEach(link -> link.getProperty("weight", null));
      nodes = tx.getAllNodes().stream().mapToLong(node -> node.getId()).toArray();
    }
    IntStream.rangeClosed(0, nodes.length / BATCH)
        .parallel()
        .forEach(
            batch -> {
              try (Transaction tx = db.beginTx()) {
                for (int i = batch * BATCH; i < Math.min(nodes.length, (batch + 1) * BATCH); i++)
                  tx.getNodeById(nodes[i]).setProperty("communityId", (long) batch);
                tx.commit();
              }
            });
  }
}
