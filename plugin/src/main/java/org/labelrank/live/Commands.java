package org.labelrank.live;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Summary;
import org.labelrank.config.Definition;
import org.labelrank.config.OneTimeKeys;
import org.labelrank.config.SettingsChange;
import org.labelrank.engine.Outcome;
import org.labelrank.journal.ModelNodes;
import org.labelrank.kernel.LockWait;
import org.labelrank.memory.Job;
import org.labelrank.model.DeferredWorker;
import org.labelrank.model.Erasure;
import org.labelrank.model.Model;
import org.labelrank.model.Plan;
import org.labelrank.model.Planner;
import org.labelrank.model.Publisher;
import org.labelrank.model.Request;
import org.labelrank.model.StartingPoint;
import org.labelrank.model.Updates;
import org.labelrank.options.Options;
import org.labelrank.warnings.Warnings;
import org.labelrank.work.Control;

/** The procedures that change a model, as they run on its updater's thread. */
record Commands(ModelHolder holder, Maintenance maintenance, Job job, Control caller) {
  Reports.Detect detect(Options options) {
    StartingPoint earlier = latestAndStored();
    Definition definition =
        Definition.parse(earlier == null ? options : earlier.definition().upkeep().keptIn(options));
    Reports.Found found =
        store(
            Request.toDetect(definition, OneTimeKeys.parse(options)),
            earlier,
            plan ->
                Reports.Found.of(
                    plan.solution(), holder.database.read(tx -> plan.warnings(tx, options))));
    if (earlier != null)
      Warnings.aboutDefaults(earlier.definition(), definition, options)
          .ifPresent(found.warnings()::add);
    long began = System.nanoTime();
    long written = finishDetect();
    return new Reports.Detect(found, written, (System.nanoTime() - began) / 1_000_000);
  }

  Reports.Apply apply(Options options) {
    Deployment deployment = new Deployment(holder.database, options, latest());
    Request request = deployment.request(holder.status(null, null));
    if (request != null) {
      Reports.Apply report = store(request, latestAndStored(), deployment::report);
      finishDetect();
      return report;
    }
    if (deployment.change.action() == SettingsChange.Action.CONFIGURE)
      configure(deployment.change.definition(), deployment.once.firstId());
    // The deployment before this one was stopped while it wrote.
    if (holder.state() == State.INTERRUPTED) {
      maintenance.goOn(job);
      writeAll();
    }
    return deployment.report(requireNonNull(holder.status(null, null)).gauges());
  }

  /** The stored model, which then has all that the one in memory has. */
  private @Nullable StartingPoint latestAndStored() {
    if (holder.state() == State.WAITING) holder.release();
    Optional.ofNullable(holder.model()).ifPresent(current -> current.flush(caller));
    return latest();
  }

  private <T> T store(Request request, @Nullable StartingPoint earlier, Function<Plan, T> review) {
    State before = holder.state();
    holder.fire(State.Event.DETECT_BEGAN);
    try {
      return maintenance.detect(
          new Planner(
              holder.database,
              request,
              earlier == null ? null : holder.recall(earlier, false, job)),
          review,
          job);
    } catch (RuntimeException | Error e) {
      holder.returnTo(before);
      if (earlier == null) deleteUnfinished(e);
      throw e;
    }
  }

  /** Writes the nodes, and returns how many values differed. */
  private long finishDetect() {
    Model model = loaded();
    Summary summary = model.gauges().summary();
    try {
      writeAll();
    } catch (CancellationException e) {
      if (model.recorder().isDetecting()) holder.fire(State.Event.DETECT_STOPPED);
      throw e;
    }
    StartingPoint.of(model).writer().tidyUp(caller);
    holder.database.info(
        "found "
            + summary.communityCount()
            + " communities among "
            + summary.nodeCount()
            + " nodes for '"
            + holder.name
            + "'.");
    return model.publisher().propertiesWritten();
  }

  /** If this fails too, the next start does it. */
  private void deleteUnfinished(Throwable cause) {
    try {
      if (holder.database.read(tx -> ModelNodes.isUnfinished(tx, holder.name)))
        maintenance.deleteRemains(Control.NONE);
    } catch (RuntimeException e) {
      cause.addSuppressed(e);
    }
  }

  Reports.Update update() {
    maintenance.goOn(job);
    maintenance.releaseIfOverflowed(job);
    // A variable that held the model here would keep a reload from freeing it.
    publisher().retryWrites();
    if (loaded().recorder().mustBeStored()) writeAll();
    long written = publisher().propertiesWritten();
    Outcome outcome = maintenance.follow(job);
    int[] visitedAndMoved = new int[2];
    Consumer<Outcome> count =
        each -> {
          visitedAndMoved[0] += each.effort().visitedNodes();
          visitedAndMoved[1] += (int) each.renamed(0).count();
        };
    count.accept(outcome);
    awaitRepairs(count);
    Model after = writeAll();
    return new Reports.Update(
        after.gauges().summary(),
        outcome.changedCount(),
        visitedAndMoved[0],
        visitedAndMoved[1],
        Math.max(0, after.publisher().propertiesWritten() - written));
  }

  /** Waits for the running repair and the one behind it. Automatic updates go on meanwhile. */
  private void awaitRepairs(Consumer<Outcome> outcomes) {
    DeferredWorker deferredWorker = loaded().updates().deferredWorker();
    for (long last = deferredWorker.started() + 1;
        deferredWorker.isAwaited() && deferredWorker.started() <= last; ) {
      caller.check();
      if (loaded().recorder().mustBeStored()) writeAll();
      Optional.ofNullable(
              deferredWorker.isDone() ? maintenance.follow(job) : maintenance.followIfDue(job))
          .ifPresent(outcomes);
      LockSupport.parkNanos(Math.min(Updates.POLL_NANOS, publisher().writeSome(job)));
    }
  }

  Model loaded() {
    return maintenance.loaded(job);
  }

  private Publisher publisher() {
    return loaded().publisher();
  }

  Boolean configure(Options options) {
    configure(loaded().definition().with(options), 0);
    return true;
  }

  /** {@code next} differs only in its upkeep. No id below {@code firstId} is issued afterwards. */
  private void configure(Definition next, long firstId) {
    Definition before = loaded().definition();
    boolean sameValues = next.projection().equals(before.projection());
    // A community that formed before this call must not pass for new under a new rule.
    if (!(sameValues && next.upkeep().alerts().equals(before.upkeep().alerts()))
        && holder.state().runsByItself()
        && holder.state() != State.WAITING) maintenance.followIfDue(job);
    if (sameValues) {
      loaded().configure(next, firstId, caller);
      return;
    }

    // Only a load reads other values of the nodes, and new rules need those to spare what is there.
    publisher().writeDue(job, caller);
    holder.release();
    try {
      maintenance
          .load(requireNonNull(holder.readStored()).with(next.withRulesOf(before)), job)
          .configure(next, firstId, caller);
    } catch (RuntimeException | Error e) {
      holder.release();
      throw e;
    }
  }

  /** Properties go first: if that is cut short, the model is still there and restores them. */
  Long drop(boolean removeProperties) {
    if (holder.state() == State.ABSENT) throw new ModelHolder.NoSuchModel();
    StartingPoint earlier = removeProperties ? latest() : null;
    Model model = holder.state() == State.WAITING ? null : holder.model();
    holder.release();
    long removed =
        earlier == null
            ? 0
            : Erasure.run(holder.database, holder.recall(earlier, false, job), model, job, caller);
    maintenance.delete("labelrank.drop was called.", caller);
    return removed;
  }

  private @Nullable StartingPoint latest() {
    return holder.model() != null ? holder.known() : holder.readStored();
  }

  /** Writes all that is owed now. While it waits for locked nodes, automatic updates go on. */
  private Model writeAll() {
    publisher().writeDue(job, caller);
    long since = System.nanoTime();
    for (LockWait wait = new LockWait(caller); !publisher().finishWriting(since, job, caller); ) {
      wait.pause("They are written once it ends.");
      maintenance.followIfDue(job);
      publisher().writeDue(job, caller);
    }
    return loaded();
  }
}
