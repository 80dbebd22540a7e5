package org.labelrank.write;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongPredicate;
import java.util.function.LongToIntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.scope.Scope;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;

/**
 * The model's properties on one node, by the node's id.
 *
 * @param wanted a node's values by their place in {@code properties}; null for one that has left
 * @param spared by node id, the properties to leave alone, as bits in their order
 * @param looksWritten whether the model may have written a value. A node that has left loses no
 *     other
 * @param correctsAcrossBorder by node id, whether the values that a node has are corrected although
 *     it has crossed the scope's border since the last update. No update sees that crossing if the
 *     node crosses back, or if the server stops, and an old value would then stay for good
 */
public record MemberValues(
    Scope scope,
    List<String> properties,
    Function<Node, @Nullable IntFunction<@Nullable Object>> wanted,
    LongToIntFunction spared,
    Predicate<@Nullable Object> looksWritten,
    LongPredicate correctsAcrossBorder)
    implements Item<OwnTransaction> {
  public static final int ALL = -1;

  @Override
  public int write(OwnTransaction own, long id) {
    try {
      Node node = Internals.node(own.tx(), id);
      return node == null ? 0 : write(own, id, node, wanted.apply(node));
    } catch (NotFoundException e) {
      return 0;
    }
  }

  private int write(
      OwnTransaction own, long id, Node node, @Nullable IntFunction<@Nullable Object> values) {
    int written = 0;
    boolean crossed = false;
    for (int p = 0; p < properties.size(); p++) {
      String property = properties.get(p);
      Object value = values == null ? null : values.apply(p);
      if (Objects.deepEquals(node.getProperty(property, null), value)
          || (spared.applyAsInt(id) >> p & 1) != 0) continue;
      if (written == 0) {
        if (!own.tryLock(id)) return HELD;
        // Under the lock: the node may have crossed the scope's border, or its id may be another's.
        crossed = scope.contains(node) == (values == null);
        if (crossed && !correctsAcrossBorder.test(id)) return 0;
      }
      if ((crossed || values == null) && !isTheModels(node, property)) continue;
      if (value == null) node.removeProperty(property);
      else node.setProperty(property, value);
      written++;
    }
    return written;
  }

  private boolean isTheModels(Node node, String property) {
    return looksWritten.test(node.getProperty(property, null)) && !isHandedOver(node, property);
  }

  private boolean isHandedOver(Node node, String property) {
    return scope.conflicts().properties().contains(property)
        && Scope.hasAny(node, scope.conflicts().labels());
  }

  @Override
  public boolean isThreadSafe() {
    return true;
  }
}
