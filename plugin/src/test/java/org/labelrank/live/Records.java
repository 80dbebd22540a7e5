package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;

/** Nodes whose property {@code id} is their key, and a consumer that follows them by it. */
abstract class Records extends EmbeddedTestBase {
  static final String KEYED = "nodeLabels: 'N', keyProperty: 'id', levelsProperty: 'line'";
  static final String DELETE = "MATCH (n:N) DETACH DELETE n";

  private final Random order = new Random(1);
  private final Map<Object, List<Long>> copy = new HashMap<>();
  private long cursor;

  @Override
  protected boolean needsReusedIds() {
    return true;
  }

  /** Creates the graph in another order each time, on node ids that have just been freed. */
  void shuffled(Edges edges) {
    neo4j.freeIds();
    List<Integer> ids = new ArrayList<>(Arrays.stream(edges.nodes()).boxed().toList());
    Collections.shuffle(ids, order);
    cypher.run("UNWIND $ids AS id CREATE (:N {id: id, shop: id / 10, side: id % 2})", "ids", ids);
    cypher.createEdges(edges, 1000);
  }

  void pause() {
    cypher.call("configure", "autoUpdate: false");
  }

  void resume() {
    cypher.call("configure", "autoUpdate: true");
    cypher.awaitState("READY");
  }

  /** By key: the ids on the nodes that have any. */
  Map<Object, List<Long>> lines() {
    return cypher
        .run(
            "MATCH (n:N) WHERE n.line IS NOT NULL RETURN n.id + 0 AS key, [id IN n.line | id] AS line")
        .stream()
        .collect(Collectors.toMap(row -> row.get("key"), row -> row.list("line")));
  }

  void startFollowing() {
    cypher.call("update");
    cursor = cypher.call("status").integer("lastChange");
    copy.clear();
    copy.putAll(lines());
  }

  /** The rows since the last call. The consumer's copy must then be right. */
  List<Row> follow() {
    List<Row> rows = changes();
    for (Row row : rows) {
      assertThat(row.<Long>list("from")).isEqualTo(copy.getOrDefault(row.get("key"), List.of()));
      if (row.list("to").isEmpty()) copy.remove(row.get("key"));
      else copy.put(row.get("key"), row.list("to"));
    }
    assertThat(copy).isEqualTo(lines());
    return rows;
  }

  List<Row> changes() {
    cypher.call("update");
    List<Row> rows =
        cypher.run(
            "CALL labelrank.changes({after: $after}) YIELD sequence, key, from, to, node, elementId RETURN *, toIntegerOrNull(toStringOrNull(node.id)) AS nodeKey",
            "after",
            cursor);
    rows.forEach(row -> cursor = row.integer("sequence"));
    return rows;
  }

  void overflow() {
    Models.of(neo4j.db()).updater("default").holder.model().inbox().overflow();
  }
}
