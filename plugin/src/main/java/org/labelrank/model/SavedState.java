package org.labelrank.model;

import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.engine.Checkpoint;
import org.labelrank.kernel.Internals;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.stored.ModelStore;
import org.labelrank.stored.StoredModel;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * A model without its graph: what a load or a repeated detect starts from.
 *
 * @param issued no later version may have been seen by anyone
 * @param foreignValues a user has written the property outside the scope, which may be unsaved
 * @param waiting it is stored as an import that waits for its graph
 */
public record SavedState(
    ModelStore store,
    Checkpoint checkpoint,
    long issued,
    Scope scope,
    Ownership ownership,
    WrittenIds writtenIds,
    boolean foreignValues,
    boolean waiting) {

  /** From the database, with what only memory knew before; null if there is none. */
  public static @Nullable SavedState read(
      Transaction tx, String name, @Nullable SavedState before) {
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
        before == null ? WrittenIds.NONE : before.writtenIds,
        before != null && before.foreignValues,
        contents.waiting());
  }

  public static SavedState of(Model model) {

    return new SavedState(
        model.publisher().store(),
        model.engine.ledger().checkpoint(true),
        model.engine.ledger().issued(),
        model.inbox().scope,
        model.publisher().ownership,
        model.guard().isBroken() ? WrittenIds.NONE : WrittenIds.of(model),
        model.inbox().sawForeignValues(),
        false);
  }

  public Definition definition() {
    return store.header().definition();
  }

  boolean wrote(Node node) {
    return scope.contains(node)
        || (writtenIds.wrote(node, definition().writeProperty())
            && ownership.keptOn(Internals.id(node)) == 0);
  }

  /** A first detect that never finished has no ids worth keeping. */
  boolean hasResult() {
    return !store.progress().detecting() || checkpoint.summary().version() > 1;
  }
}
