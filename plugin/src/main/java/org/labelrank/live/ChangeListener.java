package org.labelrank.live;

import org.jspecify.annotations.Nullable;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Commit;
import org.labelrank.read.Inbox;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.LabelEntry;
import org.neo4j.graphdb.event.PropertyEntry;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;

/** Hands each commit to the models' inbox. It never writes, takes a database lock, or throws. */
final class ChangeListener implements TransactionEventListener<@Nullable Commit> {
  private final Models models;
  private volatile Commit.@Nullable Tokens tokens;

  ChangeListener(Models models) {
    this.models = models;
  }

  @Override
  public @Nullable Commit beforeCommit(
      TransactionData data, Transaction tx, GraphDatabaseService db) {
    try {
      Commit.Tokens known = tokens;
      if (known == null) {
        known = new Commit.Tokens(db);
        tokens = known;
      }
      return new Commit(data, tx, known);
    } catch (RuntimeException | Error e) {
      lose(e);
      return null;
    }
  }

  @Override
  public void afterCommit(TransactionData data, @Nullable Commit commit, GraphDatabaseService db) {
    try {
      for (Updater updater : models.updaters())
        updater.note(commit == null ? Inbox::overflow : inbox -> inbox.note(commit));
      if (commit == null || (!commit.isOwn() && touchesAModel(data))) models.recheck();
    } catch (RuntimeException | Error e) {
      lose(e);
    }
  }

  // The user's commit must go through. Reloading makes up for lost notes.
  private void lose(Throwable e) {
    for (Updater updater : models.updaters()) updater.note(Inbox::overflow);
    models.recheck();
    models.database().warn("could not note a commit; the models reload.", e);
  }

  @Override
  public void afterRollback(
      TransactionData data, @Nullable Commit commit, GraphDatabaseService db) {}

  private static boolean touchesAModel(TransactionData data) {
    return hasOwnLabel(data.assignedLabels())
        || hasOwnLabel(data.removedLabels())
        || hasOwnKey(data.assignedNodeProperties())
        || hasOwnKey(data.removedNodeProperties());
  }

  private static boolean hasOwnLabel(Iterable<LabelEntry> entries) {
    for (LabelEntry entry : entries) {
      if (entry.label().name().equals(OwnNames.MODEL)
          || entry.label().name().equals(OwnNames.SNAPSHOT)) return true;
    }
    return false;
  }

  private static boolean hasOwnKey(Iterable<PropertyEntry<Node>> entries) {
    for (PropertyEntry<Node> entry : entries) {
      if (OwnNames.isOwnKey(entry.key())) return true;
    }
    return false;
  }
}
