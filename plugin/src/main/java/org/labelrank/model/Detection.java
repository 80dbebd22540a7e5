package org.labelrank.model;

import static org.labelrank.engine.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.Start;
import org.labelrank.engine.View;
import org.labelrank.journal.LogStore;
import org.labelrank.journal.ModelStore;
import org.labelrank.journal.Stored;
import org.labelrank.journal.StoredModel;
import org.labelrank.journal.WriteProgress;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.LockWait;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Transactions;
import org.labelrank.mirror.Takeover;
import org.labelrank.options.Refusal;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.Inbox;
import org.labelrank.read.StoredIds;
import org.labelrank.recovery.Unseen;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.warnings.Typos;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.labelrank.write.CarriedValues;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;

/** One detect, up to the point at which the model is stored and the nodes wait to be written. */
public final class Detection {
  private final Database database;
  private final Definition definition;
  private final boolean overwrite;
  private final @Nullable SavedState earlier;
  private final long createdAt;
  private final Ownership ownership = new Ownership();
  private final Set<Integer> labelSets = ConcurrentHashMap.newKeySet();

  private final SavedState.@Nullable Opened opened;
  private final MoveLog log;

  public record Result(
      Model model,
      GraphLoader.Loaded loaded,
      Outcome.Effort effort,
      long loadNanos,
      long computeNanos) {}

  public Detection(
      Database database, Definition definition, boolean overwrite, @Nullable SavedState earlier) {
    this.database = database;
    this.definition = definition;
    this.overwrite = overwrite;
    this.earlier = earlier;

    createdAt = earlier == null ? System.currentTimeMillis() : earlier.store().header().createdAt();
    opened = earlier == null ? null : earlier.openLog(database.db, false);
    log =
        opened == null ? new MoveLog(LogStore.empty(createdAt, 1), new Deletions()) : opened.log();
  }

  public int concurrency() {
    return definition.concurrency();
  }

  /** Refuses a clash with another model. The listener must feed the inbox before {@link #run}. */
  public Inbox prepare() {
    return new Inbox(
        new Scope(
            definition.projection(), PropertyConflicts.of(definition, createdAt, checkClaim())),
        definition);
  }

  /** Nothing is written unless it returns. {@code strict} refuses invalid weights. */
  public Result run(Inbox inbox, boolean strict, Workers workers) {
    Control control = workers.control();
    Scope scope = inbox.scope;
    long began = System.nanoTime();

    Header header =
        earlier == null
            ? new Header(definition, createdAt, List.of())
            : earlier.store().header().with(definition);
    Takeover takeover =
        database.read(
            tx -> new Takeover(tx, header, StoredModel.headers(tx), overwrite || !strict, control));

    GraphLoader.Loaded loaded =
        new GraphLoader(scope, definition, strict, true, workers).load(database.db, this::startId);
    labelSets.stream().sorted().forEach(ownership::learn);
    if (earlier != null && strict && !overwrite)
      Transactions.run(
          database.db,
          tx ->
              new Typos(tx, earlier.scope(), definition, loaded, control)
                  .refuse(earlier.definition()));
    settleOwnership(loaded, strict);
    LongList leavers =
        earlier == null
            ? LongList.of()
            : database.read(
                tx ->
                    StoredIds.leavers(
                        tx,
                        scope,
                        definition.writeProperty(),
                        node -> isOurs(node, definition.writeProperty()),
                        control));
    long read = System.nanoTime();

    boolean seeded = definition.seedProperty() != null;
    boolean continues = earlier != null && earlier.hasResult();
    long[] ids = loaded.ids();
    Engine engine =
        Start.toDetect(
            loaded.graph(),
            definition.method(),
            takeover.start(earlier != null && continues ? earlier.checkpoint() : null),
            continues ? ids : loaded.graph().noIds(),
            loaded.seeds().toArray(loaded.graph()));
    if (earlier != null && continues) engine.ledger().skipVersionsThrough(earlier.issued());
    definition.upkeep().limit(engine.ledger());
    if (earlier != null && opened != null && continues)
      Start.carryRules(
          engine,
          opened.recovery().checkpoint(),
          ids,
          earlier.definition().alertRules(),
          definition.alertRules());
    Outcome outcome = engine.detect(seeded, workers);
    engine.ledger().declare(definition.alertRules());
    long computed = System.nanoTime();
    takeover.check(engine.view());

    logMoves(engine.view());
    WriteProgress progress =
        new WriteProgress(
            true, overwrite || definition.writeProperty().equals(definition.seedProperty()));
    Model model =
        new Model(
            database,
            engine,
            loaded.readState(),
            inbox,
            save(header, engine, progress, control),
            ownership,
            log);
    model.publisher().afterDetect(outcome, leavers);
    return new Result(model, loaded, outcome.effort(), read - began, computed - read);
  }

  /**
   * The log and the places of hidden nodes are saved with the checkpoint, so a restart can finish
   * the writing.
   */
  private void logMoves(View view) {
    if (definition.granularity().minCommunitySize() > 1 || !ownership.keptNodes().isEmpty())
      view.nodes().forEach(node -> ownership.place(node, view));
    if (earlier == null || opened == null || !opened.continues()) log.restate(view);
    else
      log.add(
          database.<Unseen>read(
              tx ->
                  opened
                      .recovery()
                      .unseen(
                          view,
                          node ->
                              StoredIds.written(tx, node, earlier.definition().writeProperty()))),
          view);
  }

  private long startId(Node node, Iterable<Label> labels) {
    for (String property : overwrite ? List.<String>of() : definition.properties()) {
      if (node.hasProperty(property) && !isOurs(node, property)) refuseUnlessSeed(node, property);
    }
    int hash = CarriedValues.hashOf(labels);
    if (!labelSets.contains(hash)) labelSets.add(hash); // Looking first takes no lock.
    return earlier != null && opened != null && earlier.scope().contains(node, labels)
        ? earlier.judge(opened.recovery(), node, labels)
        : NO_ID;
  }

  /** A call refuses the values that nodes brought in. Finishing an interrupted one keeps them. */
  private void settleOwnership(GraphLoader.Loaded loaded, boolean called) {
    if (earlier == null || opened == null) return;
    Ownership found = opened.recovery().settle(loaded.graph(), loaded.ids());
    if (overwrite) return;
    if (!called) {
      ownership.become(found);
      return;
    }
    List<String> properties = earlier.definition().properties();
    Transactions.run(
        database.db,
        tx ->
            found
                .keptNodes()
                .forEach(
                    id -> {
                      Node node = Internals.node(tx, id);
                      for (int p = 0; node != null && p < properties.size(); p++) {
                        if ((found.keptOn(id) >> p & 1) != 0
                            && definition.properties().contains(properties.get(p)))
                          refuseUnlessSeed(node, properties.get(p));
                      }
                    }));
  }

  private void refuseUnlessSeed(Node node, String property) {
    if (property.equals(definition.seedProperty())) return;
    throw new Refusal(
        StoredIds.describe(node, property)
            + ", which the model '"
            + definition.name()
            + "' did not write. Pass overwrite: true to replace such values, "
            + (property.equals(definition.writeProperty())
                ? "seedProperty to start from them"
                : "remove them first")
            + ", or choose another property.");
  }

  private boolean isOurs(Node node, String property) {
    if (earlier == null || opened == null) return false;
    if (earlier.definition().properties().contains(property))
      return earlier.wrote(node, opened.recovery());
    return earlier.store().header().formerProperties().contains(property)
        && earlier.scope().contains(node)
        && CarriedValues.looksWritten(
            node.getProperty(property, null), earlier.checkpoint().nextId());
  }

  private ModelStore save(Header header, Engine engine, WriteProgress progress, Control control) {
    for (LockWait wait = new LockWait(control); ; wait.pause("Nothing was changed.")) {
      control.check();
      synchronized (database.definitions) {
        // Another detect may have claimed the property meanwhile.
        checkClaim();
        Checkpoint whole = engine.ledger().checkpoint(true);
        Stored stored =
            OwnTransaction.attemptFor(
                database.db,
                own ->
                    Stored.with(
                        own,
                        earlier == null
                            ? ModelStore.create(own, header, progress, whole, ownership)
                            : earlier.store().setWaiting(own, false)
                                ? earlier.store().replace(own, header, progress, whole, ownership)
                                : null,
                        log.store()));
        if (stored != null) {
          engine.ledger().saved();
          ownership.saved();
          log.become(stored.log());
          return stored.model();
        }
      }
    }
  }

  private List<Header> checkClaim() {
    return database.read(
        tx -> {
          List<Header> headers = StoredModel.headers(tx);
          PropertyConflicts.checkClaim(tx, definition, headers);
          return headers;
        });
  }
}
