package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.labelrank.config.Definition;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.LockWait;
import org.labelrank.memory.Job;
import org.labelrank.mirror.Retirement;
import org.labelrank.options.Refusal;
import org.labelrank.read.StoredIds;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.labelrank.write.PropertyWriter;
import org.labelrank.write.Values;
import org.labelrank.write.WriteQueue;
import org.neo4j.graphdb.Node;

/** Removes the values of a model that is being dropped. */
public final class Erasure {
  private Erasure() {}

  /**
   * {@code known} are the nodes that the model has looked at. Others may have brought values in.
   */
  public static long run(
      Database database, Baseline earlier, LongPredicate known, Job job, Control caller) {

    Definition definition = earlier.definition();
    Long2IntOpenHashMap spared = new Long2IntOpenHashMap();
    PropertyWriter writer =
        new PropertyWriter(earlier.scope(), definition.properties(), spared::get);
    WriteQueue removals =
        new WriteQueue(database.db, false, (own, id) -> writer.remove(own, id, true));
    Predicate<Node> carries =
        node -> {
          long id = Internals.id(node);
          Values values = Values.of(node, definition, earlier.checkpoint().nextId());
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
                StoredIds.outsiders(
                    tx, earlier.scope(), definition.writeProperty(), earlier::wrote, job))
        .leavers()
        .forEach(removals::add);
    drain(removals, job, caller);
    endCommunityNodes(database, earlier, job, caller);
    return removals.written();
  }

  /** Those that hold something of a user's stay, retired. */
  public static void endCommunityNodes(Database database, Baseline model, Job job, Control caller) {
    drain(
        Retirement.of(model.definition())
            .all(database.db, model.checkpoint().summary().version(), job),
        job,
        caller);
  }

  private static void drain(WriteQueue removals, Job job, Control caller) {
    double total = removals.size();
    for (LockWait wait = new LockWait(caller); removals.size() > 0; ) {
      caller.check();
      job.progress("removing", 1 - removals.size() / total);
      if (!removals.hasDue()) {
        wait.pause("The model is still there, and restores its properties.");
        removals.retry(false);
      }
      removals.writeSome(new Workers(1, job), 1);
    }
    WriteQueue.Refused refused = removals.anyRefused();
    if (refused != null)
      throw new Refusal(
          "Something cannot be removed: "
              + refused.reason()
              + " The model is still there, and restores its properties.");
  }
}
