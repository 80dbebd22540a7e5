package org.labelrank.live;

import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.labelrank.config.Definition;
import org.labelrank.config.Options;
import org.labelrank.config.Upkeep;
import org.labelrank.store.ModelNodes;
import org.labelrank.store.OwnTransaction;
import org.labelrank.store.PropertyWriter;
import org.labelrank.store.StoredIds;
import org.labelrank.store.Warnings;
import org.labelrank.tracking.Summary;
import org.labelrank.tracking.Tracker;
import org.labelrank.work.Control;

/** The procedures that change a model, as they run on its updater's thread. */
record Commands(Keeper keeper, Job job, Control caller) {
  Reports.Detect detect(Definition definition, boolean overwrite, boolean weightNamed) {
    Detection.Earlier earlier = keeper.earlier();
    Detection.Result result =
        keeper.detect(new Detection(keeper.host, definition, overwrite, earlier), true, job);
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
        keeper.host.read(tx -> Warnings.about(tx, definition, weightNamed, result.loaded()));
    for (String property :
        earlier == null ? List.<String>of() : earlier.definition().properties()) {
      if (!definition.properties().contains(property))
        warnings.add(
            "The model no longer writes '" + property + "'. Its old values stay on the nodes.");
    }
    keeper.host.info(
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
        model.publisher.backlog.written(),
        result.loadNanos() / 1_000_000,
        result.computeNanos() / 1_000_000,
        writeNanos / 1_000_000,
        warnings);
  }

  Reports.Update update() {
    // No variable holds the model here: a reload must be able to free it.
    load().interrupted = false;
    if (load().publisher.saveOverdue()) writeAll();
    Tracker.Outcome outcome = keeper.follow(job);
    long written = load().publisher.backlog.written();
    Model after = writeAll();
    return new Reports.Update(
        after.figures().summary(),
        outcome.changed().size(),
        outcome.run().visitedNodes(),
        outcome.renamed().size(),
        after.publisher.backlog.written() - written);
  }

  Model load() {
    return keeper.load(job);
  }

  Boolean verify(boolean reload) {
    if (reload) keeper.release();
    keeper.verify();
    return true;
  }

  Boolean configure(Options options) {
    Model model = keeper.load(job);
    Upkeep upkeep = model.definition().upkeep().with(options);
    for (Patience patience = new Patience(caller); !model.configure(upkeep); )
      patience.pause("Nothing was changed.");
    return true;
  }

  /** Properties go first: if that is cut short, the model is still there and restores them. */
  Long drop(boolean removeProperties) {
    keeper.verify();
    if (!keeper.exists()) throw new Keeper.NoSuchModel();
    Detection.Earlier earlier = removeProperties ? keeper.earlier() : null;
    keeper.release();
    long removed = earlier == null ? 0 : removeProperties(earlier);
    for (Patience patience = new Patience(caller); !deleteModel(); )
      patience.pause("The model is still there.");
    keeper.forget();
    keeper.host.definitionsChanged.run();
    return removed;
  }

  private long removeProperties(Detection.Earlier earlier) {
    Host host = keeper.host;
    Definition definition = earlier.definition();
    Removals removals =
        new Removals(new PropertyWriter(earlier.scope(), definition.properties()), true);
    removals.add(
        host.read(
            tx ->
                StoredIds.inScope(
                    tx,
                    earlier.scope(),
                    node -> definition.properties().stream().anyMatch(node::hasProperty),
                    job)));
    removals.add(
        host.read(
                tx ->
                    StoredIds.outsiders(
                        tx, earlier.scope(), definition.writeProperty(), earlier::wrote, job))
            .leavers());
    double total = removals.size();
    long removed = 0;
    for (Patience patience = new Patience(caller); removals.size() > 0; ) {
      caller.check();
      job.progress("removing", 1 - removals.size() / total);
      if (!removals.hasDue()) {
        patience.pause("The model is still there, and restores its properties.");
        removals.retryLocked();
      }
      removed += removals.removeSome(host.db);
    }
    return removed;
  }

  private boolean deleteModel() {
    try (OwnTransaction own = new OwnTransaction(keeper.host.db)) {
      if (!ModelNodes.delete(own, keeper.name)) return false;
      own.commit();
      return true;
    }
  }

  /** Writes all that is owed now. While it waits for locked nodes, automatic updates go on. */
  private Model writeAll() {
    LongSet awaited = null;
    for (Patience patience = new Patience(caller); ; ) {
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
      patience.pause("They are written once it ends.");
      if (model.shouldFollow()) keeper.follow(job);
    }
  }
}
