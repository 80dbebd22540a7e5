package org.labelrank.live;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.OneTimeKeys;
import org.labelrank.config.SettingsChange;
import org.labelrank.engine.View;
import org.labelrank.journal.Gone;
import org.labelrank.journal.JournalWriter;
import org.labelrank.memory.Job;
import org.labelrank.model.Database;
import org.labelrank.model.Impact;
import org.labelrank.model.ModelGauges;
import org.labelrank.model.Plan;
import org.labelrank.model.Planner;
import org.labelrank.model.RecalledModel;
import org.labelrank.model.Request;
import org.labelrank.model.StartingPoint;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.recovery.StoredModel;
import org.labelrank.warnings.Warnings;
import org.labelrank.work.Workers;

/** One call of plan or apply. Both go through it, so that they cannot differ. */
final class Deployment {
  private static final int ATTEMPTS = 5;

  final SettingsChange change;
  final OneTimeKeys once;
  private final Database database;
  private final Options options;
  private final @Nullable Definition earlier;

  /** {@code stored} is null if there is no model. */
  Deployment(Database database, Options options, @Nullable StartingPoint stored) {
    this.database = database;
    this.options = options;
    earlier = stored == null ? null : stored.definition();
    once = OneTimeKeys.parse(options);
    change =
        SettingsChange.of(
            earlier, stored == null ? 0 : stored.journal().totals().nextId(), options);
  }

  /** What apply would return. It runs on the caller's thread, while the model goes on. */
  static Reports.Apply plan(
      Database database, @Nullable Updater updater, Options options, Job job) {
    for (int attempt = 1; ; attempt++) {
      Status status = updater == null ? null : updater.status();
      StartingPoint stored = stored(database, updater, options.modelName());
      Deployment deployment = new Deployment(database, options, stored);
      Request request = deployment.request(status);
      if (request == null)
        return deployment.report(
            status != null ? status.gauges() : ModelGauges.of(requireNonNull(stored).journal()));
      try (Workers workers = new Workers(request.definition().concurrency(), job)) {
        RecalledModel saved =
            stored == null ? null : stored.forReading(database.db).read(database.db, false, job);
        return deployment.report(new Planner(database, request, saved).plan(workers));
      } catch (Gone e) {
        // The live model has replaced its checkpoint meanwhile.
        if (attempt == ATTEMPTS)
          throw new Refusal("The model's journal kept changing while the plan read it. Ask again.");
      }
    }
  }

  private static @Nullable StartingPoint stored(
      Database database, @Nullable Updater updater, String name) {
    StartingPoint known =
        updater == null || !updater.holder.state().isUsable() ? null : updater.holder.known();
    return known != null
        ? known
        : database.<@Nullable StartingPoint>read(
            tx -> {
              StoredModel stored = StoredModel.read(database.db, tx, name);
              return stored == null
                  ? null
                  : StartingPoint.of(tx, new JournalWriter(database.db, stored.journal()));
            });
  }

  /** Null if no graph has to be read. */
  @Nullable Request request(@Nullable Status status) {
    Definition next = change.definition();
    if (earlier == null) return Request.toDetect(next, once);
    if (change.action() == SettingsChange.Action.DETECT)
      return new Request(
          next,
          once,
          true,
          once.seedAt() == null && change.changedKeys().containsKey("seedProperty"),
          true);
    // Other figures need other values of the nodes.
    if (change.action() != SettingsChange.Action.REWRITE
        && next.projection().equals(earlier.projection())) return null;
    if (status != null && status.state() == State.WAITING)
      throw new Refusal(
          "The model '"
              + next.name()
              + "' waits for its graph, so it has no communities to keep yet. Call labelrank.update once the import is done.");
    return new Request(next, once, false, false, true);
  }

  Reports.Apply report(Plan plan) {
    View view = plan.solution().view();
    List<String> warnings = database.read(tx -> plan.warnings(tx, options));
    plan.impact()
        .excess(once.maxMoved())
        .ifPresent(excess -> warnings.add(excess + " labelrank.apply would refuse this."));
    return new Reports.Apply(
        change,
        view.summary(0),
        view.communityCounts(),
        warnings,
        plan.impact(),
        options.get("moves") == null ? List.of() : plan.movesAndArrivals());
  }

  /** For a model whose communities stay as these figures have them. */
  Reports.Apply report(ModelGauges figures) {
    List<String> warnings =
        database.read(tx -> Warnings.about(tx, change.definition(), figures.findings(), options));
    return new Reports.Apply(
        change,
        figures.summary(),
        figures.communityCounts(),
        warnings,
        Impact.none(change.definition().levels()),
        List.of());
  }
}
