package org.labelrank.live;

import java.util.List;
import java.util.function.Consumer;
import org.labelrank.journal.Contents;
import org.labelrank.journal.Deletions;
import org.labelrank.journal.Entry;
import org.labelrank.journal.JournalWriter;
import org.labelrank.kernel.LockWait;
import org.labelrank.kernel.Transactions;
import org.labelrank.memory.Job;
import org.labelrank.model.Database;
import org.labelrank.model.Erasure;
import org.labelrank.model.Model;
import org.labelrank.model.StartingPoint;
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

  /** False if the graph went with the model's node, which then stays deleted. */
  boolean restore(StartingPoint known, Job job) {
    JournalWriter writer = known.writer();
    database.commit(job, writer::restoreLabels);
    if (holder.state() == State.WAITING) return true;
    JournalWriter.Loss loss = database.read(writer::findLoss);
    if (loss == JournalWriter.Loss.NONE) return true;
    // A paused model with keys expects its graph to be deleted and loaded again.
    boolean awaitsReload =
        known.definition().hasKeys() && !known.definition().upkeep().autoUpdate();
    boolean mayEnd = loss == JournalWriter.Loss.MODEL_NODE && !awaitsReload;
    if (mayEnd && !database.read(tx -> graphLives(tx, job))) {
      Erasure.endCommunityNodes(database, known, job, job);
      return false;
    }
    Model model = holder.model();
    Contents remains = holder.remains();
    if (model != null && awaitsReload) model.inbox().overflow();
    if (model != null) model.flush(job);
    else if (remains != null) store(known, remains, job);
    else return true;
    writer.tidyUp(job);
    watching |= mayEnd;
    database.info(
        "put back the deleted nodes of the model '"
            + holder.name
            + "'. labelrank.drop removes a model.");
    return true;
  }

  private static void store(StartingPoint known, Contents remains, Job job) {
    JournalWriter writer = known.writer();
    Entry entry =
        new Entry(
            List.of(),
            remains.checkpoint(),
            remains.ownership(),
            known.progress(),
            new Entry.Whole(new Deletions()));
    for (LockWait wait = new LockWait(job);
        !writer.append(known.header(), entry, writer.alone(), job); )
      wait.pause("The model's nodes are put back once it ends.");
  }

  void endIfTheGraphIsGone(Job job) {
    if (watching) Transactions.run(database.db, tx -> endIfTheGraphIsGone(tx, job));
  }

  void endIfTheGraphIsGone(Transaction tx, Job job) {
    if (!watching || graphLives(tx, job)) return;
    StartingPoint known = holder.known();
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
    StartingPoint known = holder.known();
    return known != null && StoredIds.anyWritten(tx, known.scope(), known.definition(), job);
  }
}
