package org.labelrank.write;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Columns;
import org.labelrank.config.Definition;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Membership;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.options.Options;
import org.labelrank.read.Inbox;
import org.labelrank.read.Notes;
import org.labelrank.read.Rereader;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/** Lists the nodes whose properties may be behind the model. */
public final class Backlog {
  private final View view;
  private final Definition definition;
  private final Ownership ownership;

  private final FirstValues firstValues;
  private final Owed<OwnTransaction> members;
  private final Owed<OwnTransaction> leavers;

  /** By node that has left: the properties that hold the user's values. */
  private final Long2IntOpenHashMap keptByLeavers = new Long2IntOpenHashMap();

  private boolean membershipsUnchecked;

  /** A load keeps the places of members that it did not find, until an update gives them up. */
  private boolean placesUnchecked = true;

  private LongList unchecked = LongList.of();
  private @Nullable String keptExample;

  public Backlog(
      Scheduler<OwnTransaction> scheduler,
      View view,
      Definition definition,
      Ownership ownership,
      Inbox inbox) {
    this.view = view;
    this.definition = definition;
    this.ownership = ownership;
    Predicate<@Nullable Object> looksWritten =
        value -> CarriedValues.looksWritten(value, view.nextId());
    firstValues =
        new FirstValues(
            new MemberValues(
                inbox.scope,
                definition.properties(),
                node -> values(Internals.id(node)),
                id ->
                    inbox.wasDeleted(id) || view.idOf(id, 0) == NO_ID
                        ? MemberValues.ALL
                        : ownership.keptOn(id),
                looksWritten,
                id -> !inbox.mayHaveEdited(id)),
            this::values,
            inbox);
    members = scheduler.register(firstValues);
    leavers =
        scheduler.register(
            new MemberValues(
                inbox.scope,
                definition.properties(),
                node -> null,
                id -> inbox.wasDeleted(id) ? MemberValues.ALL : keptByLeavers.get(id),
                looksWritten,
                id -> !view.contains(id) && !inbox.mayHaveEdited(id)));
  }

  private IntFunction<@Nullable Object> values(long node) {
    long[] shown = view.shownIds(node);
    Columns columns = definition.columns();
    List<Membership> row =
        columns.membershipProperty() == null
            ? List.of()
            : view.memberships(node, 0, definition.overlap());
    return p -> columns.value(columns.kinds().get(p), shown, definition.levels(), row);
  }

  /**
   * Has the next update compare these nodes, and all membership lists, which no fingerprint covers.
   */
  public void recheck(LongList nodes) {
    unchecked = nodes;
    membershipsUnchecked = definition.columns().membershipProperty() != null;
  }

  public boolean hasUnchecked() {
    return membershipsUnchecked || !unchecked.isEmpty();
  }

  /** Follows the nodes that have entered or left the scope, once the graph has. */
  public void follow(Transaction tx, Notes notes, Rereader.Crossings crossings) {
    crossings.left().forEach(this::addLeaver);
    ownership.follow(notes, crossings.entered(), id -> carried(tx, id));
    findKeptExample(tx);
  }

  private @Nullable CarriedValues carried(Transaction tx, long id) {
    try {
      Node node = view.contains(id) ? Internals.node(tx, id) : null;
      return node == null ? null : CarriedValues.of(node, definition, view.nextId());
    } catch (NotFoundException e) {
      return null;
    }
  }

  public void findKeptExample(Transaction tx) {
    keptExample = ownership.example(tx, definition);
  }

  /** Names one node that keeps a value of its own, if there is any. */
  public @Nullable String keptExample() {
    return keptExample;
  }

  /** Follows an update. */
  public void follow(Notes notes, Outcome outcome) {
    firstValues.setBlank(false);
    if (membershipsUnchecked) addAll();
    membershipsUnchecked = false;
    if (placesUnchecked) {
      for (long identity : ownership.places.keys().toLongArray()) {
        if (view.nodeOf(identity) == View.NOBODY) ownership.place(identity, view);
      }
    }
    placesUnchecked = false;
    outcome.edited().forEach(identity -> ownership.place(identity, view));
    unchecked.forEach(this::add);
    unchecked = LongList.of();
    follow(outcome);
    // A node that left and came back may have missed a write in between.
    notes.edited.forEach(this::add);
    notes.nodes.forEach(this::add);
  }

  private void follow(Outcome outcome) {
    if (definition.columns().membershipProperty() != null) {
      outcome.changed().forEach(this::add);
      outcome.moved().forEach(this::addWithNeighbours);
      outcome.renamed(0).forEach(this::addWithNeighbours);
    }
    int last = view.levels() - 1;
    for (int level = 0; level <= last; level++) {
      if (level == 0 || level == last || definition.columns().name(Columns.Kind.LEVELS) != null)
        outcome.renamed(level).forEach(this::add);
    }
  }

  /**
   * Lists every member after a detect. {@code blank} says that its load found none of the
   * properties on any node.
   */
  public void addAllDetected(boolean blank) {
    firstValues.setBlank(blank);
    addAll();
  }

  public void addAll() {
    // Only a node that is hidden, or that keeps a value, needs a place.
    if (definition.granularity().minCommunitySize() > 1
        || !ownership.keptNodes().isEmpty()
        || !ownership.places.keys().isEmpty())
      view.nodes().forEach(node -> ownership.place(view.identity(node), view));
    members.addAll(view.nodesBackwards().toArray());
  }

  /** Does nothing for a node that is not in the graph. */
  public void add(long node) {
    if (view.slot(node) == BulkLoad.ABSENT) return;
    ownership.place(view.identity(node), view);
    members.add(node);
  }

  /** Memberships follow from a node's links and its neighbours' ids. */
  private void addWithNeighbours(long node) {
    add(node);
    view.neighbours(node).forEach(this::add);
  }

  /** The node has left the scope, and loses the model's values. */
  public void addLeaver(long id) {
    if (leavers.isEmpty()) keptByLeavers.clear();
    if (ownership.keptOn(id) != 0) keptByLeavers.put(id, ownership.keptOn(id));
    ownership.forget(id);
    leavers.add(id);
  }

  /** The whole numbers that users keep on these nodes, under the properties that hold ids. */
  public LongStream keptIds(Transaction tx, LongStream nodes) {
    LongList ids = new LongArrayList();
    nodes
        .filter(id -> ownership.keptOn(id) != 0)
        .forEach(
            id -> {
              try {
                Node node = Internals.node(tx, id);
                for (String property : definition.properties()) {
                  Long value =
                      node == null ? null : Options.wholeNumber(node.getProperty(property, null));
                  if (value != null) ids.add(value.longValue());
                }
              } catch (NotFoundException ignored) {
                // A node that is deleted holds no id.
              }
            });
    return ids.longStream();
  }

  public long written() {
    return members.written();
  }

  public Optional<String> refusal(GraphDatabaseService db) {
    LongFunction<String> name =
        id -> "The node with element id '" + Internals.elementId(db, id) + "'" + Owed.RETRIED;
    return members.refusal(name).or(() -> leavers.refusal(name));
  }
}
