package org.labelrank.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;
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
    scan();
    try (Transaction tx = db.beginTx()) {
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

  /** The least that resuming must do. */
  @Procedure(name = "benchmark.scan", mode = Mode.READ)
  public void scan() {
    try (Transaction tx = db.beginTx()) {
      tx.getAllRelationships().forEach(link -> link.getProperty("weight", null));
    }
  }

  /** The least that community nodes need: one for each id in the nodes' lists, and the links. */
  @Procedure(name = "benchmark.bareMirror", mode = Mode.WRITE)
  @SuppressWarnings("removal")
  public Stream<Took> bareMirror() {
    List<long[]> lines = new ArrayList<>();
    try (Transaction tx = db.beginTx()) {
      tx.findNodes(Label.label("N"))
          .forEachRemaining(
              node ->
                  lines.add(
                      LongStream.concat(
                              Arrays.stream((long[]) node.getProperty("ids")),
                              LongStream.of(node.getId()))
                          .toArray()));
    }
    long began = System.nanoTime();
    Map<Long, Long> nodes = new HashMap<>();
    for (int from = 0; from < lines.size(); from += BATCH) {
      try (Transaction tx = db.beginTx()) {
        for (long[] line : lines.subList(from, Math.min(lines.size(), from + BATCH))) {
          for (int level = 0; level < line.length; level++) {
            boolean member = level == line.length - 1;
            if (!member && nodes.containsKey(line[level])) continue;
            Node node = member ? tx.getNodeById(line[level]) : tx.createNode(Label.label("Bare"));
            if (!member) {
              node.setProperty("id", line[level]);
              nodes.put(line[level], node.getId());
            }
            if (level > 0)
              node.createRelationshipTo(
                  tx.getNodeById(nodes.getOrDefault(line[level - 1], -1L)),
                  RelationshipType.withName("BARE"));
          }
        }
        tx.commit();
      }
    }
    return Stream.of(new Took((System.nanoTime() - began) / 1_000_000));
  }

  /** Its own time. */
  public record Took(long millis) {}
}
