package org.labelrank.live;

import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.SettingsChange;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Traits;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.WaitingRoom;
import org.labelrank.memory.Job;
import org.labelrank.model.ChangeFeed;
import org.labelrank.model.Model;
import org.labelrank.model.Past;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.options.Spelling;
import org.labelrank.read.Inbox;
import org.labelrank.read.Origin;
import org.labelrank.read.StoredIds;
import org.labelrank.values.Moment;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * The models of a database as a procedure sees them. Every wait ends when the caller is stopped.
 */
public final class ModelCalls {
  private final Models models;
  private final Transaction tx;
  private final Control caller;

  /** {@code caller} throws once the calling transaction is terminated or has timed out. */
  public ModelCalls(GraphDatabaseService db, Transaction tx, Control caller) {
    this(Models.of(db), tx, caller);
  }

  ModelCalls(Models models, Transaction tx, Control caller) {
    this.models = models;
    this.tx = tx;
    this.caller = caller;
    models.sync(tx);
  }

  public Reports.Detect detect(Options options) {
    Definition asked = Definition.parse(options);
    checkMayWrite("detect");
    return run(asked.name(), commands -> commands.detect(options), asked);
  }

  public Reports.Apply plan(Options options, Job job) {
    return Deployment.plan(models.database(), models.updater(options.modelName()), options, job);
  }

  public Reports.Apply apply(Options options) {
    Updater updater = models.updater(options.modelName());
    Status status = updater == null ? null : updater.status();
    // This refuses bad settings before the call queues. The updater compares them again, in its
    // turn.
    Definition asked =
        SettingsChange.of(status == null ? null : status.definition(), 0, options).definition();
    checkMayWrite("apply");
    return run(asked.name(), commands -> commands.apply(options), asked);
  }

  public Reports.Update update(String name) {
    checkMayWrite("update");
    return run(name, Commands::update, null);
  }

  public Status configure(String name, Options options) {
    checkMayWrite("configure");
    run(name, commands -> commands.configure(options), null);
    return status(name);
  }

  /** Returns how many properties it removed. */
  public long drop(String name, boolean removeProperties) {
    checkMayWrite("drop");
    return run(
        name, new Updater.Command<>(commands -> commands.drop(removeProperties), null, true));
  }

  /** If not, the models here may be behind their leader's. */
  public boolean isWritable() {
    return models.database().writable;
  }

  public boolean isHealthy(Status status) {
    return status.isHealthy(models.database());
  }

  /** By name. */
  public List<Status> statuses() {
    return models.updaters().stream()
        .map(Updater::status)
        .filter(Objects::nonNull)
        .sorted(Comparator.comparing(Status::name))
        .toList();
  }

  public Status status(String name) {
    Updater updater = models.updater(name);
    Status status = updater == null ? null : updater.status();
    if (status == null) throw noSuchModel(name);
    return status;
  }

  /** Runs the query on a consistent state. It holds updates off, so it must not be lazy. */
  public <T> T read(String name, BiFunction<View, Definition, T> query) {
    return readModel(name, model -> query.apply(model.view(), model.definition()));
  }

  /** The model's saved changes, and what the query finds in the same version. */
  public <T> T readChanges(String name, BiFunction<View, ChangeFeed, T> query) {
    return readModel(name, model -> query.apply(model.view(), model.changes()));
  }

  /**
   * For a detect that stores nothing, and takes its seeds from the past of the model of its name.
   */
  public Origin origin(Definition definition, long firstId, Moment moment) {
    Past.checkSeeding(status(definition.name()).definition(), definition);
    return new Origin(
        firstId,
        loaded ->
            readModel(
                definition.name(),
                model -> {
                  Past past = model.changes().past(moment, "seedAt", Past.Interest.ALL, caller);
                  View view = model.view();
                  BulkLoad graph = loaded.graph();
                  loaded
                      .seeds()
                      .addAll(
                          graph,
                          place -> {
                            long identity = graph.identity(place);
                            boolean stranger =
                                !Traits.isKey(identity) && model.inbox().wasDeleted(identity);
                            return stranger
                                ? LongList.of()
                                : past.idsOf(identity, view.standing(view.nodeOf(identity)));
                          });
                  return true;
                }));
  }

  /**
   * Repeats the query after each update, until it has rows or the time is up. Between tries it
   * holds nothing.
   */
  public <T> Iterator<T> await(String name, long nanos, Supplier<Iterator<T>> query) {
    Iterator<T> first = query.get();
    if (first.hasNext() || nanos == 0) return first;
    WaitingRoom place = new WaitingRoom(models.database().db, tx);
    try (place) {
      return repeat(name, nanos, query);
    }
  }

  private <T> Iterator<T> repeat(String name, long nanos, Supplier<Iterator<T>> query) {
    for (long deadline = System.nanoTime() + nanos; ; models.sync(tx)) {
      Updater updater = models.updater(name);
      long seen = updater == null ? 0 : updater.holder.rests();
      Iterator<T> rows = query.get();
      long left = deadline - System.nanoTime();
      if (rows.hasNext() || left <= 0) return rows;
      try {
        if (updater != null) updater.holder.awaitRest(seen, Math.min(left, 50_000_000));
      } catch (InterruptedException e) {
        throw interrupted();
      }
      caller.check();
      if (!models.database().db.isAvailable(0)) throw Updater.stopping();
    }
  }

  /** A query that lets waiting updates go first whenever it runs {@code pause}. */
  public interface LongQuery<T> {
    T apply(View view, Definition definition, Runnable pause);
  }

  /** The query starts again if the model is replaced during a pause. */
  public <T> T read(String name, LongQuery<T> query) {
    return readModel(
        name,
        model -> query.apply(model.view(), model.definition(), () -> model.guard().pause(caller)));
  }

  /** The nodes of these communities, as far as the model keeps any. */
  public Map<Long, Node> communityNodes(String name, Set<Long> ids) {
    return readModel(name, Model::publisher).communityNodes(tx, ids);
  }

  public Preview preview(String name) {
    return new Preview(this, readModel(name, model -> model), tx, caller);
  }

  public Explainer explainer(String name) {
    return new Explainer(this, name, readModel(name, model -> model.inbox().scope), tx);
  }

  GraphDatabaseService db() {
    return models.database().db;
  }

  /** The ids of the flagged nodes; all nodes after an overflow. */
  public long[] pending(String name) {
    return readModel(
        name,
        model -> {
          Inbox.Waiting waiting = model.inbox().waiting();
          if (waiting.overflowed())
            return StoredIds.inScope(tx, model.inbox().scope, node -> true, caller).toLongArray();

          LongSet ids = new LongLinkedOpenHashSet(waiting.ids());
          model.view().flagged().forEach(ids::add);
          return ids.toLongArray();
        });
  }

  private <T> T readModel(String name, Function<Model, T> query) {
    Updater updater = models.updater(name);
    Model model = updater == null ? null : updater.holder.model();
    while (true) {
      Model current = model;
      Optional<T> result =
          current == null
              ? Optional.empty()
              : current.guard().read(caller, () -> query.apply(current));
      if (result.isPresent()) return result.get();
      model = run(name, Commands::loaded, null);
    }
  }

  private void checkMayWrite(String procedure) {
    if (Internals.hasWritten(tx)) {
      throw new Refusal(
          "labelrank."
              + procedure
              + " works on committed data in transactions of its own, but the calling transaction has uncommitted writes."
              + " Commit them first, then call it in a new transaction.");
    }
    if (models.isSwitchedOff()) {
      if (procedure.equals("drop")) return;
      throw new Refusal(
          "labelrank."
              + procedure
              + " must write, but this server runs with -D"
              + Models.UPDATES
              + "=false.");
    }
    if (!models.database().writable) {
      throw new Refusal(
          "labelrank."
              + procedure
              + " must write, but this database is read-only here. In a cluster, call it on the leader.");
    }
  }

  private <T> T run(String name, Function<Commands, T> work, @Nullable Definition detects) {
    return run(name, new Updater.Command<>(work, detects, false));
  }

  private <T> T run(String name, Updater.Command<T> command) {
    models.submit(name, command);
    try {
      while (true) {
        try {
          return command.result.get(50, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
          caller.check();
        }
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof ModelHolder.NoSuchModel) throw noSuchModel(name);
      if (e.getCause() instanceof RuntimeException cause) throw cause;
      throw new Refusal("LabelRank failed on the model '" + name + "': " + e.getCause());
    } catch (InterruptedException e) {
      throw interrupted();
    } finally {
      command.result.cancel(false);
    }
  }

  private Refusal noSuchModel(String name) {
    List<String> names =
        statuses().stream().map(Status::name).filter(other -> !other.equals(name)).toList();
    String near = Spelling.suggest(name, names);
    return new Refusal(
        "There is no model named '"
            + name
            + "'. "
            + (names.isEmpty()
                ? "This database has no models."
                : "The models are '" + String.join("', '", names) + "'.")
            + (near.isEmpty()
                ? " CALL labelrank.detect("
                    + (name.equals("default") ? "" : "{name: '" + name + "'}")
                    + ") creates one."
                : near));
  }

  private static Refusal interrupted() {
    Thread.currentThread().interrupt();
    return new Refusal("The call was interrupted.");
  }
}
