package org.labelrank.live;

import org.jspecify.annotations.Nullable;
import org.labelrank.model.CatchUp;
import org.labelrank.model.Database;
import org.labelrank.model.Model;
import org.labelrank.model.StartingPoint;
import org.labelrank.read.Inbox;
import org.labelrank.work.Workers;

/**
 * Drops a model in memory that is behind what is stored. On a follower, it keeps the graph to catch
 * up with.
 */
final class Follower {
  private final ModelHolder holder;
  private final Database database;
  private @Nullable Model outdated;

  Follower(ModelHolder holder) {
    this.holder = holder;
    database = holder.database;
  }

  void compareWith(StartingPoint stored) {
    Model model = holder.model();
    Model copy = model != null ? model : outdated;
    boolean alike =
        copy != null
            && stored.scope().equals(copy.inbox().scope)
            && stored.definition().equals(copy.definition());
    if (!alike) outdated = null;
    if (model == null || (alike && isCurrent(model, stored))) return;
    if (alike && !database.writable) outdated = model;
    holder.release();
    holder.readStored();
  }

  // A follower cannot follow differences itself, so they mean that it read during the leader's
  // write.
  private boolean isCurrent(Model model, StartingPoint stored) {
    return StartingPoint.of(model).writer().equals(stored.writer())
        && (database.writable || !model.updates().foundDifferences());
  }

  /** Null if only a load will do. */
  @Nullable Model catchUp(StartingPoint start, Inbox inbox, Workers workers) {
    Model old = outdated;
    if (old == null) return null;
    outdated = null;
    return CatchUp.run(database, old, start, inbox, workers);
  }

  void forget() {
    outdated = null;
  }
}
