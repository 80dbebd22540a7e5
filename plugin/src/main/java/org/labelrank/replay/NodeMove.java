package org.labelrank.replay;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.labelrank.config.Definition;
import org.labelrank.engine.Move;
import org.labelrank.engine.Traits;
import org.labelrank.kernel.Internals;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** Lists moves as users get them: a map for each node, with its ids before and after. */
public final class NodeMove {
  /** What one map in a row takes on its way to the client. It is measured. */
  public static final long BYTES = 1200;

  private NodeMove() {}

  /** Those of the followed nodes that still exist, in the order of their node ids. */
  public static List<Map<String, Object>> list(
      Stream<Move> moves, LongPredicate followed, Transaction tx, Definition definition) {
    List<Map<String, Object>> maps = new ArrayList<>();
    moves.forEach(
        move -> {
          for (int i = 0; i < move.nodes().size(); i++) {
            Node node =
                followed.test(move.nodes().getLong(i))
                    ? Internals.node(tx, move.nodes().getLong(i))
                    : null;
            if (node == null) continue;
            Map<String, Object> map =
                new HashMap<>(
                    Map.of("node", node, "from", move.from().ids(), "to", move.to().ids()));
            Object key =
                Traits.isKey(move.identities().getLong(i))
                    ? definition.projection().keyProperty().read(node)
                    : null;
            if (key != null) map.put("key", key);
            maps.add(map);
          }
        });
    maps.sort(
        Comparator.comparingLong(map -> Internals.id((Node) requireNonNull(map.get("node")))));
    return maps;
  }
}
