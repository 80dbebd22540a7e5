package org.labelrank.write;

import static org.labelrank.write.WriteQueue.LOCKED;

import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.LongToIntFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.scope.Scope;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;

/**
 * Writes and removes a model's properties, where they differ and the node is not locked.
 *
 * @param spared by node id, the properties that it must leave alone, as bits in their order
 */
public record PropertyWriter(Scope scope, List<String> properties, LongToIntFunction spared) {

  /** Returns how many properties changed, or {@link WriteQueue#LOCKED}. */
  public int write(OwnTransaction own, long id, IntFunction<@Nullable Object> values) {
    return change(
        own,
        id,
        node -> {
          int written = 0;
          for (int p = 0; p < properties.size(); p++) {
            Object value = values.apply(p);
            if (Objects.deepEquals(node.getProperty(properties.get(p), null), value)) continue;
            if ((spared.applyAsInt(id) >> p & 1) != 0) continue;
            if (written == 0 && !own.tryLock(id)) return LOCKED;
            // Under the lock: the node may have left, or its id may be another node's by now.
            if (written == 0 && !scope.contains(node)) return 0;
            if (value == null) node.removeProperty(properties.get(p));
            else node.setProperty(properties.get(p), value);
            written++;
          }
          return written;
        });
  }

  /**
   * Returns how many properties were removed, or {@link WriteQueue#LOCKED}.
   *
   * @param evenInScope false spares a node that has come back
   */
  public int remove(OwnTransaction own, long id, boolean evenInScope) {
    return change(
        own,
        id,
        node -> {
          if (!own.tryLock(id)) return LOCKED;
          boolean inScope = scope.contains(node);
          if (inScope && !evenInScope) return 0;
          boolean handedOver = !inScope && Scope.hasAny(node, scope.conflicts().labels());
          int removed = 0;
          for (int p = 0; p < properties.size(); p++) {
            String property = properties.get(p);
            if ((spared.applyAsInt(id) >> p & 1) != 0) continue;
            if (handedOver && scope.conflicts().properties().contains(property)) continue;
            if (node.removeProperty(property) != null) removed++;
          }
          return removed;
        });
  }

  private static int change(OwnTransaction own, long id, ToIntFunction<Node> change) {
    try {
      Node node = Internals.node(own.tx(), id);
      return node == null ? 0 : change.applyAsInt(node);
    } catch (NotFoundException e) {
      return 0;
    }
  }
}
