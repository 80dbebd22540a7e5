package org.labelrank.model;

import static java.util.Objects.requireNonNull;
import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAccumulator;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Columns;
import org.labelrank.config.Definition;
import org.labelrank.config.OneTimeKeys;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Refusal;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.StoredIds;
import org.labelrank.scope.Scope;
import org.labelrank.work.Control;
import org.labelrank.write.CarriedValues;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * Checks, while a plan reads the nodes, that the model may write its properties on each. It refuses
 * to replace a user's value.
 */
final class ValueClaim {
  private final Request request;
  private final Definition definition;
  private final @Nullable RecalledModel earlier;
  private final Set<Integer> labelSets = ConcurrentHashMap.newKeySet();

  /**
   * Above the group ids of a dropped model that a seeded detect replaces. Others may still hold
   * those.
   */
  private final LongAccumulator aboveReplaced = new LongAccumulator(Math::max, 0);

  private final String[] properties;
  private final @Nullable String replacedGroup;

  private volatile boolean blank = true;

  ValueClaim(Request request, @Nullable RecalledModel earlier) {
    this.request = request;
    this.earlier = earlier;
    definition = request.definition();
    properties = definition.properties().toArray(String[]::new);
    replacedGroup =
        earlier == null && definition.seedProperty().isSet()
            ? definition.columns().name(Columns.Kind.GROUP)
            : null;
  }

  /** Returns the community that the node starts from. Thread-safe. */
  long startId(Node node, Iterable<Label> labels) {
    for (String property : properties) {
      if (!node.hasProperty(property)) continue;
      if (blank) blank = false;
      if (!request.once().overwrite() && !isOurs(node, property)) refuseUnlessSeed(node, property);
    }
    long replaced = replacedGroup == null ? NO_ID : StoredIds.written(node, replacedGroup);
    if (replaced != NO_ID && replaced <= OneTimeKeys.MAX_ID) aboveReplaced.accumulate(replaced + 1);
    int hash = CarriedValues.hashOf(labels);
    if (!labelSets.contains(hash)) labelSets.add(hash); // Looking first takes no lock.
    return earlier != null && earlier.start.scope().contains(node, labels)
        ? earlier.judge(node, labels)
        : NO_ID;
  }

  /** Whether no node that was read has any of the properties. */
  boolean foundBlank() {
    return blank;
  }

  /** No lower id may be issued. */
  long firstId() {
    return Math.max(request.once().firstId(), aboveReplaced.get());
  }

  /** Once all nodes are read: decides where the rest start, and returns whose values are whose. */
  Ownership settle(Transaction tx, GraphLoader.Loaded loaded) {
    Ownership ownership = new Ownership();
    if (earlier != null)
      takeOver(
          tx,
          earlier.recovery.settle(loaded.graph(), loaded.ids()),
          earlier.definition().properties(),
          ownership);
    if (ownership.keptNodes().isEmpty()) labelSets.stream().sorted().forEach(ownership::learn);
    return ownership;
  }

  /**
   * A call that searches or writes anew refuses the values that nodes brought in. Otherwise they
   * stay the user's.
   */
  private void takeOver(Transaction tx, Ownership found, List<String> properties, Ownership next) {
    boolean overwrite = request.once().overwrite();
    boolean keeps =
        !overwrite
            && (!request.called()
                || (!request.searches() && properties.equals(definition.properties())));
    for (long id : keeps ? new long[0] : found.keptNodes().toLongArray()) {
      Node node = overwrite ? null : Internals.node(tx, id);
      boolean brought = node != null && !requireNonNull(earlier).hasLaterId(node);
      for (int p = 0; node != null && brought && p < properties.size(); p++) {
        if ((found.keptOn(id) >> p & 1) != 0 && definition.properties().contains(properties.get(p)))
          refuseUnlessSeed(node, properties.get(p));
      }
      found.forget(id);
    }
    if (keeps || !request.searches()) next.become(found);
  }

  /** The nodes outside the scope that carry an id of the earlier model. */
  LongList leavers(Transaction tx, Scope scope, Control control) {
    String property = definition.writeProperty();
    return earlier == null
        ? LongList.of()
        : StoredIds.leavers(tx, scope, property, node -> isOurs(node, property), control);
  }

  private void refuseUnlessSeed(Node node, String property) {
    if (request.seedsFrom(property)) return;
    boolean isId =
        definition.columns().kinds().get(definition.properties().indexOf(property)).isId();
    throw new Refusal(
        StoredIds.describe(node, property)
            + ", which the model '"
            + definition.name()
            + "' did not write. Pass overwrite: true to replace such values, "
            + (isId ? "seedProperty to start from them" : "remove them first")
            + ", or choose another property.");
  }

  private boolean isOurs(Node node, String property) {
    if (earlier == null) return false;
    if (earlier.definition().properties().contains(property)) return earlier.wrote(node);
    return earlier.start.header().formerProperties().contains(property)
        && earlier.start.scope().contains(node)
        && CarriedValues.looksWritten(node.getProperty(property, null), earlier.nextId());
  }
}
