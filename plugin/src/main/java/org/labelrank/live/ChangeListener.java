package org.labelrank.live;

import org.labelrank.config.Projection;
import org.labelrank.store.ModelNodes;
import org.labelrank.store.OwnTransaction;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.LabelEntry;
import org.neo4j.graphdb.event.PropertyEntry;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;

/** Hands each commit to the models' flags. It never writes, takes a database lock, or throws. */
final class ChangeListener implements TransactionEventListener<Long> {
  private final Models models;

  ChangeListener(Models models) {
    this.models = models;
  }

  @Override
  public Long beforeCommit(TransactionData data, Transaction tx, GraphDatabaseService db) {
    return System.nanoTime();
  }

  @Override
  public void afterCommit(TransactionData data, Long began, GraphDatabaseService db) {
    if (OwnTransaction.isCommitting()) return;
    try {
      if (touchesAModel(data)) models.recheck();
      for (Updater updater : models.updaters()) updater.note(flags -> flags.note(data, began));
    } catch (RuntimeException | Error e) {
      // The commit is done, and the user must hear so. Reloading makes up for lost notes.
      for (Updater updater : models.updaters()) updater.note(Flags::overflow);
      models.recheck();
      models.host().warn("could not note a commit; the models reload.", e);
    }
  }

  @Override
  public void afterRollback(TransactionData data, Long began, GraphDatabaseService db) {}

  private static boolean touchesAModel(TransactionData data) {
    return hasOwnLabel(data.assignedLabels())
        || hasOwnLabel(data.removedLabels())
        || hasOwnKey(data.assignedNodeProperties())
        || hasOwnKey(data.removedNodeProperties());
  }

  private static boolean hasOwnLabel(Iterable<LabelEntry> entries) {
    for (LabelEntry entry : entries) {
      if (entry.label().name().startsWith(Projection.OWN_LABELS)) return true;
    }
    return false;
  }

  private static boolean hasOwnKey(Iterable<PropertyEntry<Node>> entries) {
    for (PropertyEntry<Node> entry : entries) {
      if (ModelNodes.isOwnKey(entry.key())) return true;
    }
    return false;
  }
}
