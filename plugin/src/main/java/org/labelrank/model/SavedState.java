package org.labelrank.model;

import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.engine.Checkpoint;
import org.labelrank.journal.LogStore;
import org.labelrank.journal.ModelStore;
import org.labelrank.journal.StoredModel;
import org.labelrank.kernel.Internals;
import org.labelrank.read.StoredIds;
import org.labelrank.recovery.Recovery;
import org.labelrank.recovery.Roster;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.write.CarriedValues;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * A model without its graph: what a load or a repeated detect starts from.
 *
 * @param issued no later version may have been seen by anyone
 * @param waiting it is stored as an import that waits for its graph
 */
public record SavedState(
    ModelStore store,
    Checkpoint checkpoint,
    long issued,
    Scope scope,
    Ownership ownership,
    LogStore log,
    boolean waiting) {
  /** The log of moves in service, and the recovery that goes by it, unless it starts anew. */
  record Opened(MoveLog log, Recovery recovery, boolean continues) {}

  /** From the database; null if there is none. */
  public static @Nullable SavedState read(Transaction tx, String name) {
    StoredModel contents = StoredModel.read(tx, name);
    if (contents == null) return null;
    Header header = contents.store().header();
    return new SavedState(
        contents.store(),
        contents.checkpoint(),
        contents.checkpoint().summary().version() + Publisher.UNSAVED_VERSIONS,
        new Scope(
            header.definition().projection(),
            PropertyConflicts.of(header.definition(), header.createdAt(), StoredModel.headers(tx))),
        contents.ownership(),
        contents.log(),
        contents.waiting());
  }

  public static SavedState of(Model model) {
    return new SavedState(
        model.publisher().store(),
        model.engine.ledger().checkpoint(true),
        model.engine.ledger().issued(),
        model.inbox().scope,
        model.publisher().ownership,
        model.log.store(),
        false);
  }

  public Definition definition() {
    return store.header().definition();
  }

  /**
   * As if it had been stored with these settings, which must have the same levels and properties.
   */
  public SavedState with(Definition other) {
    return new SavedState(
        store.with(other),
        checkpoint,
        issued,
        new Scope(other.projection(), scope.conflicts()),
        ownership,
        log,
        waiting);
  }

  /** {@code copied} says that the nodes have other node ids than those in the log. */
  Opened openLog(GraphDatabaseService db, boolean copied) {
    Roster roster = new Roster(store.progress().detecting());
    MoveLog opened = copied ? null : MoveLog.open(db, log, roster);
    if (opened != null) return new Opened(opened, recovery(roster), true);
    boolean unused = !copied && log.head().next() == log.head().origin();
    return new Opened(
        new MoveLog(unused ? log : log.anew(checkpoint.summary().version()), new Deletions()),
        recovery(null),
        false);
  }

  private Recovery recovery(@Nullable Roster roster) {
    return new Recovery(
        definition(),
        checkpoint,
        ownership,
        roster,
        store.progress().detecting() && store.progress().overwriting());
  }

  long judge(Recovery recovery, Node node, Iterable<Label> labels) {
    return recovery.judge(
        Internals.id(node), CarriedValues.of(node, labels, definition(), checkpoint.nextId()));
  }

  /** Whether the node's values, apart from those that are known to be kept, are the model's. */
  boolean wrote(Node node, Recovery recovery) {
    return scope.contains(node)
        || recovery.wrote(
            Internals.id(node), StoredIds.written(node, definition().writeProperty()));
  }

  /** A first detect that never finished has no ids worth keeping, unless the log has them. */
  boolean hasResult() {
    return !store.progress().detecting()
        || checkpoint.summary().version() > 1
        || log.head().hasBase();
  }
}
