package org.labelrank.live;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.labelrank.config.Definition;
import org.labelrank.config.Options;
import org.labelrank.config.Refusal;
import org.labelrank.config.Upkeep;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.LockWait;
import org.labelrank.memory.Job;
import org.labelrank.model.Database;
import org.labelrank.model.Detection;
import org.labelrank.model.Model;
import org.labelrank.read.StoredIds;
import org.labelrank.read.Warnings;
import org.labelrank.stored.ModelNodes;
import org.labelrank.tracking.Summary;
import org.labelrank.tracking.Tracker;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.labelrank.write.PropertyWriter;
import org.labelrank.write.Values;
import org.labelrank.write.WriteQueue;
import org.neo4j.graphdb.Node;

/** The procedures that change a model, as they run on its updater's thread. */
record Commands(Keeper keeper, Job job, Control caller) {
  Reports.Detect detect(Definition definition, boolean overwrite, boolean weightNamed) {
    Detection.Earlier earlier = keeper.earlier();
    Detection.Result result =
        keeper.detect(new Detection(keeper.database, definition, overwrite, earlier), true, job);
    Model model = result.model();
    Summary summary = model.figures().summary();
    long began = System.nanoTime();
    try {
      writeAll();
    } catch (CancellationException e) {
      model.interrupted = model.publisher.detecting();
      throw e;
    }
    long writeNanos = System.nanoTime() - began;
    List<String> warnings =
        keeper.database.read(tx -> Warnings.about(tx, definition, weightNamed, result.loaded()));
    for (String property :
        earlier == null ? List.<String>of() : earlier.definition().properties()) {
      if (!definition.properties().contains(property))
        warnings.add(
            "The model no longer writes '" + property + "'. Its old values stay on the nodes.");
    }
    keeper.database.info(
        "found "
            + summary.communityCount()
            + " communities among "
            + summary.nodeCount()
            + " nodes for '"
            + definition.name()
            + "'.");
    return new Reports.Detect(
        summary,
        result.loaded().relationships(),
        result.run(),
        model.publisher.backlog.queue.written(),
        result.loadNanos() / 1_000_000,
        result.computeNanos() / 1_000_000,
        writeNanos / 1_000_000,
        warnings);
  }

  Reports.Update update() {
    // No variable holds the model here: a reload must be able to free it.
    keeper.stopWaiting(job);
    load().interrupted = false;
    load().publisher.retry(true);
    if (load().publisher.saveOverdue()) writeAll();
    Tracker.Outcome outcome = keeper.follow(job);
    long written = load().publisher.backlog.queue.written();
    Model after = writeAll();
    return new Reports.Update(
        after.figures().summary(),
        outcome.changed().size(),
        outcome.run().visitedNodes(),
        outcome.renamed().size(),
        after.publisher.backlog.queue.written() - written);
  }

  Model load() {
    return keeper.load(job);
  }

  Boolean configure(Options options) {
    Model model = keeper.load(job);
    Upkeep upkeep = model.definition().upkeep().with(options);
    for (LockWait wait = new LockWait(caller); !model.configure(upkeep); )
      wait.pause("Nothing was changed.");
    return true;
  }

  /** Properties go first: if that is cut short, the model is still there and restores them. */
  Long drop(boolean removeProperties) {
    keeper.verify(false, job);
    if (!keeper.exists()) throw new Keeper.NoSuchModel();
    Detection.Earlier earlier = removeProperties ? keeper.earlier() : null;
    Model model = keeper.model();
    LongPredicate known =
        model == null || model.waiting
            ? id -> false
            : id -> model.tracker.graph().nodes().contains(id) && !model.flags.wasDeleted(id);
    keeper.release();
    long removed = earlier == null ? 0 : removeProperties(earlier, known);
    keeper.commit(caller, own -> ModelNodes.delete(own, keeper.name));
    keeper.forget();
    keeper.database.definitionsChanged.run();
    return removed;
  }

  /**
   * {@code known} are the nodes that the model has looked at. Others may have brought values in.
   */
  private long removeProperties(Detection.Earlier earlier, LongPredicate known) {
    Database database = keeper.database;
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
          "A value cannot be removed: "
              + refused.reason()
              + " The model is still there, and restores its properties.");
    return removals.written();
  }

  /** Writes all that is owed now. While it waits for locked nodes, automatic updates go on. */
  private Model writeAll() {
    LongSet awaited = null;
    for (LockWait wait = new LockWait(caller); ; ) {
      Model model = keeper.load(job);
      model.writeDue(job, caller);
      LongSet locked = model.publisher.locked();
      if (awaited == null) awaited = locked;
      else if (locked != null) awaited.retainAll(locked);
      if (awaited != null && awaited.isEmpty()) {
        model.publisher.detectDone();
        model.writeDue(job, caller);
        return model;
      }
      wait.pause("They are written once it ends.");
      if (model.shouldFollow()) keeper.follow(job);
    }
  }
}
