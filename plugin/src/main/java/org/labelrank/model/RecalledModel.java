package org.labelrank.model;

import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.journal.Contents;
import org.labelrank.kernel.Internals;
import org.labelrank.read.StoredIds;
import org.labelrank.recovery.Recovery;
import org.labelrank.recovery.Roster;
import org.labelrank.write.CarriedValues;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** A model without its graph: what a load, a repeated detect or a drop goes by. */
public final class RecalledModel {
  final StartingPoint start;
  final Contents contents;
  final Recovery recovery;

  /** Whether the journal tells where each node stands. */
  final boolean hasRoster;

  RecalledModel(StartingPoint start, Contents contents, @Nullable Roster roster) {
    this.start = start;
    this.contents = contents;
    hasRoster = roster != null;
    recovery =
        new Recovery(
            definition(),
            contents.checkpoint(),
            contents.ownership(),
            roster,
            start.progress().detecting() && start.progress().overwriting());
  }

  public Contents contents() {
    return contents;
  }

  Definition definition() {
    return start.definition();
  }

  long nextId() {
    return contents.checkpoint().nextId();
  }

  /**
   * Whether the node has an id that the live model has issued since this was read, as it can beside
   * a plan.
   */
  boolean hasLaterId(Node node) {
    return definition().properties().stream()
        .mapToLong(property -> StoredIds.written(node, property))
        .anyMatch(id -> id >= nextId() && id < start.writer().nextId());
  }

  /** Returns the node's finest community, as far as that is certain yet. Thread-safe. */
  long judge(Node node, Iterable<Label> labels) {
    return recovery.judge(
        Internals.id(node),
        start.scope().keyHash(node),
        CarriedValues.of(node, labels, definition(), nextId()));
  }

  Recovery.Values values(Transaction tx) {
    return node -> StoredIds.written(tx, node, definition().writeProperty());
  }

  /** Whether the node's values, apart from those that are known to be kept, are the model's. */
  boolean wrote(Node node) {
    return start.scope().contains(node)
        || recovery.wrote(
            Internals.id(node), StoredIds.written(node, definition().writeProperty()));
  }

  /** A first detect that never finished has no ids worth keeping, unless the journal has them. */
  boolean hasResult() {
    return !start.progress().detecting()
        || contents.checkpoint().summary().version() > 1
        || hasRoster;
  }
}
