package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.LockWait;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.memory.Job;
import org.labelrank.mirror.Mirror;
import org.labelrank.options.Refusal;
import org.labelrank.read.StoredIds;
import org.labelrank.scope.Scope;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.labelrank.write.CarriedValues;
import org.labelrank.write.MemberValues;
import org.labelrank.write.Owed;
import org.labelrank.write.Ownership;
import org.labelrank.write.Scheduler;
import org.neo4j.graphdb.Node;

/** Removes the values of a model that is being dropped. */
public final class Erasure {
  private static final String STILL_THERE =
      "The model is still there, and restores its properties.";

  private Erasure() {}

  /**
   * {@code model} is the one in memory, if any. Nodes that it has not looked at may have brought
   * values in.
   */
  public static long run(
      Database database, RecalledModel earlier, @Nullable Model model, Job job, Control caller) {
    Definition definition = earlier.definition();
    Ownership ownership = model == null ? earlier.contents.ownership() : model.recorder().ownership;
    LongPredicate known =
        id -> model != null && model.view().contains(id) && !model.inbox().wasDeleted(id);
    Long2IntOpenHashMap spared = new Long2IntOpenHashMap();
    Scheduler<OwnTransaction> scheduler = Scheduler.on(database.db);
    Scope scope = earlier.start.scope();
    Owed<OwnTransaction> removals =
        scheduler.register(
            new MemberValues(
                scope,
                definition.properties(),
                node -> scope.contains(node) ? p -> null : null,
                spared::get,
                value -> CarriedValues.looksWritten(value, earlier.nextId()),
                id -> true));
    Predicate<Node> carries =
        node -> {
          long id = Internals.id(node);
          CarriedValues values = CarriedValues.of(node, definition, earlier.nextId());
          int kept = ownership.keptOn(id) | (known.test(id) ? 0 : ownership.brought(values));
          if (kept != 0) spared.put(id, kept);
          return (values.present() & ~kept) != 0;
        };
    database.read(tx -> StoredIds.inScope(tx, scope, carries, job)).forEach(removals::add);
    database
        .read(tx -> StoredIds.leavers(tx, scope, definition.writeProperty(), earlier::wrote, job))
        .forEach(removals::add);
    drain(scheduler, removals, job, caller);
    endCommunityNodes(database, earlier.start, job, caller);
    return removals.written();
  }

  /** Those that hold something of a user's stay, retired. */
  public static void endCommunityNodes(
      Database database, StartingPoint model, Job job, Control caller) {
    Scheduler<OwnTransaction> scheduler = Scheduler.on(database.db);
    long version = model.journal().totals().version();
    drain(
        scheduler,
        database.read(tx -> Mirror.endAll(scheduler, tx, model.header(), version, job)),
        job,
        caller);
  }

  private static void drain(
      Scheduler<OwnTransaction> scheduler, Owed<OwnTransaction> owed, Job job, Control caller) {
    double total = scheduler.size();
    for (LockWait wait = new LockWait(caller); scheduler.size() > 0; ) {
      caller.check();
      job.progress("removing", 1 - scheduler.size() / total);
      if (scheduler.idleNanos() > 0) {
        wait.pause(STILL_THERE);
        scheduler.retryHeldIfFew();
      }
      if (scheduler.idleNanos() == 0) scheduler.writeSome(new Workers(1, job), 1);
    }
    Optional<String> refusal = owed.refusal(id -> "Something cannot be removed: ");
    if (refusal.isPresent()) throw new Refusal(refusal.get() + " " + STILL_THERE);
  }
}
