package org.labelrank.live;

import java.util.function.Consumer;
import org.labelrank.journal.LogStore;
import org.labelrank.journal.ModelStore;
import org.labelrank.journal.Stored;
import org.labelrank.journal.WriteProgress;
import org.labelrank.kernel.Transactions;
import org.labelrank.memory.Job;
import org.labelrank.model.Database;
import org.labelrank.model.Erasure;
import org.labelrank.model.Model;
import org.labelrank.model.SavedState;
import org.labelrank.read.StoredIds;
import org.neo4j.graphdb.Transaction;

/** Puts a model's deleted nodes back, and ends the model if its whole graph goes after all. */
final class Restoration {
  private final ModelHolder holder;
  private final Database database;
  private final Consumer<Job> delete;

  /** A deletion in batches can take the model's nodes first, and the rest of the graph later. */
  private boolean watching;

  Restoration(ModelHolder holder, Consumer<Job> delete) {
    this.holder = holder;
    this.delete = delete;
    database = holder.database;
  }

  /** False if the graph went with the model's nodes, which then stay deleted. */
  boolean restore(Job job) {
    SavedState known = holder.savedState();
    if (known == null || holder.state() == State.WAITING) return false;
    if (!database.read(tx -> graphLives(tx, job))) {
      Erasure.endCommunityNodes(database, known, job, job);
      return false;
    }
    Model model = holder.model();
    WriteProgress progress =
        model != null ? model.publisher().progress() : known.store().progress();
    LogStore log = known.log().withoutSegments(known.checkpoint().summary().version());
    database.commit(
        job,
        own ->
            Stored.with(
                    own,
                    ModelStore.create(
                        own,
                        known.store().header(),
                        progress,
                        known.checkpoint(),
                        known.ownership()),
                    log)
                != null);
    SavedState stored = holder.readStored();
    if (model != null && stored != null) {
      model.publisher().savedAs(new Stored(stored.store(), stored.log()));
      model.publisher().mendLog();
    }
    watching = true;
    database.info(
        "put back the deleted nodes of the model '"
            + holder.name
            + "'. labelrank.drop removes a model.");
    return true;
  }

  void endIfTheGraphIsGone(Job job) {
    if (watching) Transactions.run(database.db, tx -> endIfTheGraphIsGone(tx, job));
  }

  void endIfTheGraphIsGone(Transaction tx, Job job) {
    if (!watching || graphLives(tx, job)) return;
    SavedState known = holder.savedState();
    // The model may have put some community nodes back while the graph was being deleted.
    if (known != null && holder.state() != State.WAITING)
      Erasure.endCommunityNodes(database, known, job, job);
    delete.accept(job);
    throw new ModelHolder.NoSuchModel();
  }

  void stopWatching() {
    watching = false;
  }

  private boolean graphLives(Transaction tx, Job job) {
    Model model = holder.model();
    if (model != null) return model.updates().graphLives(tx, job);
    SavedState known = holder.savedState();
    return known != null && StoredIds.anyWritten(tx, known.scope(), known.definition(), job);
  }
}
