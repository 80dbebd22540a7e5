package org.labelrank.model;

import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.engine.Checkpoint;
import org.labelrank.kernel.Internals;
import org.labelrank.read.StoredIds;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.stored.LogStore;
import org.labelrank.stored.ModelStore;
import org.labelrank.stored.StoredModel;
import org.labelrank.write.Ownership;
import org.labelrank.write.Recognition;
import org.labelrank.write.Roster;
import org.neo4j.graphdb.GraphDatabaseService;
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
  /**
   * The log of moves in service, and where it has the nodes. The roster is empty for a log that
   * starts anew.
   */
  record Opened(MoveLog log, Roster roster, boolean continues) {
    Checkpoint checkpoint(SavedState stored) {
      return continues ? stored.checkpoint : stored.checkpoint.withoutNodeMarks();
    }
  }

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
    if (opened != null) return new Opened(opened, roster, true);
    boolean unused = !copied && log.head().next() == log.head().origin();
    return new Opened(
        new MoveLog(unused ? log : log.anew(checkpoint.summary().version()), new Deletions()),
        new Roster(false),
        false);
  }

  Recognition recognition(Opened opened) {
    return new Recognition(
        ownership,
        definition(),
        checkpoint,
        opened.roster,
        opened.continues && store.progress().detecting() && store.progress().overwriting());
  }

  /** Whether the node's values, apart from those that are known to be kept, are the model's. */
  boolean wrote(Node node, Roster roster) {
    long id = Internals.id(node);
    return scope.contains(node)
        || (roster.wrote(id, StoredIds.written(node, definition().writeProperty()))
            && ownership.keptOn(id) == 0);
  }

  /** A first detect that never finished has no ids worth keeping, unless the log has them. */
  boolean hasResult() {
    return !store.progress().detecting()
        || checkpoint.summary().version() > 1
        || log.head().hasBase();
  }
}
