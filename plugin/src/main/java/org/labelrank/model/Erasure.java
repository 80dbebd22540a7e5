package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.labelrank.config.Definition;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.LockWait;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.memory.Job;
import org.labelrank.mirror.Mirror;
import org.labelrank.options.Refusal;
import org.labelrank.read.StoredIds;
import org.labelrank.recovery.Recovery;
import org.labelrank.scope.Scope;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.labelrank.write.CarriedValues;
import org.labelrank.write.MemberValues;
import org.labelrank.write.Owed;
import org.labelrank.write.Scheduler;
import org.neo4j.graphdb.Node;

/** Removes the values of a model that is being dropped. */
public final class Erasure {
  private static final String STILL_THERE =
      "The model is still there, and restores its properties.";

  private Erasure() {}

  /**
   * {@code known} are the nodes that the model has looked at. Others may have brought values in.
   */
  public static long run(
      Database database, SavedState earlier, LongPredicate known, Job job, Control caller) {

    Definition definition = earlier.definition();
    Long2IntOpenHashMap spared = new Long2IntOpenHashMap();
    Scheduler<OwnTransaction> scheduler = Scheduler.on(database.db);
    Scope scope = earlier.scope();
    Recovery recovery = earlier.openLog(database.db, false).recovery();
    Owed<OwnTransaction> removals =
        scheduler.register(
            new MemberValues(
                scope,
                definition.properties(),
                node -> scope.contains(node) ? p -> null : null,
                spared::get));
    Predicate<Node> carries =
        node -> {
          long id = Internals.id(node);
          CarriedValues values = CarriedValues.of(node, definition, earlier.checkpoint().nextId());
          int kept =
              earlier.ownership().keptOn(id)
                  | (known.test(id) ? 0 : earlier.ownership().brought(values));
          if (kept != 0) spared.put(id, kept);
          return (values.present() & ~kept) != 0;
        };
    database
        .read(tx -> StoredIds.inScope(tx, earlier.scope(), carries, job))
        .forEach(removals::add);
    database
        .read(
            tx ->
                StoredIds.leavers(
                    tx,
                    earlier.scope(),
                    definition.writeProperty(),
                    node -> earlier.wrote(node, recovery),
                    job))
        .forEach(removals::add);
    drain(scheduler, removals, job, caller);
    endCommunityNodes(database, earlier, job, caller);
    return removals.written();
  }

  /** Those that hold something of a user's stay, retired. */
  public static void endCommunityNodes(
      Database database, SavedState model, Job job, Control caller) {
    Scheduler<OwnTransaction> scheduler = Scheduler.on(database.db);
    long version = model.checkpoint().summary().version();
    drain(
        scheduler,
        database.read(tx -> Mirror.endAll(scheduler, tx, model.store().header(), version, job)),
        job,
        caller);
  }

  private static void drain(
      Scheduler<OwnTransaction> scheduler, Owed<OwnTransaction> owed, Job job, Control caller) {
    double total = scheduler.size();
    for (LockWait wait = new LockWait(caller); scheduler.size() > 0; ) {
      caller.check();
      job.progress("removing", 1 - scheduler.size() / total);
      if (scheduler.idleNanos() > 0) wait.pause(STILL_THERE);
      else scheduler.writeSome(new Workers(1, job), 1);
    }
    Optional<String> refusal = owed.refusal(id -> "Something cannot be removed: ");
    if (refusal.isPresent()) throw new Refusal(refusal.get() + " " + STILL_THERE);
  }
}
