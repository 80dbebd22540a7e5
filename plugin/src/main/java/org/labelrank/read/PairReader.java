package org.labelrank.read;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Window;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Edits;
import org.labelrank.engine.Traits;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.scope.Link;
import org.labelrank.scope.LinkWalk;
import org.labelrank.values.TimeProperty;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/** Sets a node's links to what its relationships are now. */
final class PairReader {
  /** From this degree on, it pays to ask which way a node's relationships point. */
  private static final int HUB_DEGREE = 5000;

  /** The relationships between a node and one other, summed. */
  private static final class Sum {
    double incoming;
    double outgoing;
    int digest;
    int decision;
    final List<Consumer<ReadState>> faults = new ArrayList<>(0);
  }

  private static final Sum NOTHING = new Sum();

  private final Transaction tx;
  private final Inbox inbox;
  private final View view;
  private final Edits edits;
  private final ReadState readState;
  private final LinkWalk links;
  private final boolean directed;
  private final LongConsumer stranger;
  private final Control control;
  private final GraphDatabaseService db;

  /** The ends of the links whose relationships are all gone, if a node can be replaced. */
  private final LongList lost = new LongArrayList(0);

  PairReader(Rereader reader, Edits edits) {
    this.edits = edits;
    db = reader.db();
    tx = reader.tx();
    inbox = reader.inbox();
    view = reader.view();
    readState = reader.readState();
    stranger = reader.stranger();
    control = reader.control();
    links = new LinkWalk(tx, inbox.scope, reader.now(), readState.sightings(), control);
    directed = inbox.scope.projection().directed();
  }

  /** To these others, or to all if null. A node that is gone is left alone: a note is coming. */
  void reread(long node, @Nullable LongSet others) {
    control.check();
    long only = others != null && others.size() == 1 ? others.iterator().nextLong() : node;
    Direction direction = shortcut(node, only);
    Long2ObjectMap<Sum> sums = read(node, others, direction);
    Long2ObjectMap<Sum> back =
        direction == Direction.BOTH
            ? Long2ObjectMaps.emptyMap()
            : read(only, LongSet.of(node), direction);
    if (sums == null || back == null) return;
    for (long other : others == null ? everyNeighbour(node, sums.keySet()) : others.toLongArray()) {
      Sum here = sums.getOrDefault(other, NOTHING);
      Sum there = back.getOrDefault(node, NOTHING);
      if (here == NOTHING && there == NOTHING && other != node && inbox.definition.hasKeys()) {
        lost.add(node);
        lost.add(other);
      } else {
        set(node, other, here, there);
      }
    }
  }

  /**
   * Ends the reading. A link stays if a later commit has deleted one of its ends, until that commit
   * is followed, since it may have made another node with the same key.
   */
  void removeLostLinks() {
    if (lost.isEmpty()) return;
    // Readers take no lock, and a commit deletes a node's relationships before the node.
    BooleanSupplier committing = Internals.commitsInFlight(db);
    long deadline = System.nanoTime() + Inbox.PATIENCE_NANOS;
    while (committing.getAsBoolean() && System.nanoTime() - deadline < 0)
      LockSupport.parkNanos(100_000);
    for (int i = 0; i < lost.size(); i += 2) {
      control.check();
      long node = lost.getLong(i);
      long other = lost.getLong(i + 1);
      if (!hasLostItsNode(node) && !hasLostItsNode(other)) set(node, other, NOTHING, NOTHING);
    }
  }

  private void set(long node, long other, Sum here, Sum there) {
    readState.forget(view.slot(node), view.slot(other));
    here.faults.forEach(fault -> fault.accept(readState));
    there.faults.forEach(fault -> fault.accept(readState));
    edits.setDigest(node, other, here.digest + there.digest);
    edits.setDecision(node, other, here.decision | there.decision);
    edits.setWeight(other, node, here.incoming + (directed ? there.outgoing : there.incoming));
    if (directed && other != node) edits.setWeight(node, other, here.outgoing + there.incoming);
  }

  private boolean hasLostItsNode(long member) {
    return Traits.isKey(view.identity(member)) && Internals.node(tx, member) == null;
  }

  /** Those of one direction at both ends are all between two hubs. BOTH if they are no fewer. */
  private Direction shortcut(long a, long b) {
    if (a == b || edits.degree(a) < HUB_DEGREE) return Direction.BOTH;
    Node first = Internals.node(tx, a);
    Node second = Internals.node(tx, b);
    try {
      for (Direction direction : List.of(Direction.OUTGOING, Direction.INCOMING)) {
        if (first != null
            && second != null
            && (long) first.getDegree(direction) + second.getDegree(direction)
                < edits.degree(a) / 2) return direction;
      }
    } catch (NotFoundException ignored) {
      // The read will find that out too.
    }
    return Direction.BOTH;
  }

  /** By the other end's id; null if the node is gone. */
  private @Nullable Long2ObjectMap<Sum> read(
      long node, @Nullable LongSet others, Direction direction) {
    Node entity = Internals.node(tx, node);
    if (entity == null) return null;
    Long2ObjectMap<Sum> sums = new Long2ObjectOpenHashMap<>(others == null ? 8 : others.size());
    int[] seen = {0};
    inbox.reads.begin(node);
    try {
      links.at(
          entity,
          direction,
          () -> {
            seen[0] = 0;
            sums.clear();
          },
          link -> {
            seen[0]++;
            boolean starts = link.start() == node;
            long other = link.otherEnd(node);
            if (others != null && !others.contains(other)) return;
            if (view.slot(other) == BulkLoad.ABSENT) {
              readState.sightings().outsider = other;
              stranger.accept(other);
            } else if (Objects.equals(view.tenantOf(other), view.tenantOf(node))) {
              add(
                  link,
                  starts,
                  view.slot(node),
                  view.slot(other),
                  sums.computeIfAbsent(other, any -> new Sum()));
            }
          });
      return sums;
    } catch (NotFoundException e) {
      return null;
    } finally {
      inbox.reads.end(node, direction == Direction.BOTH ? seen[0] : edits.degree(node));
    }
  }

  private void add(Link link, boolean starts, int a, int b, Sum sum) {
    boolean inScope = link.read();

    sum.decision |= link.decision();
    if (!inScope) return;
    if (link.expiry != Window.NEVER && link.expiry != TimeProperty.INVALID)
      readState.expiries().add(a, b, link.expiry);
    if (Double.isNaN(link.weight)) {
      String problem = link.problem();
      sum.faults.add(state -> state.skipped().add(a, b, problem));
    } else if (link.weight > 0) {
      sum.digest += link.digest;
      if (link.forward()) addWeight(sum, link.weight, directed && a != b && starts);
      if (link.backward()) addWeight(sum, link.weight, directed && a != b && !starts);
    }
  }

  private void addWeight(Sum sum, double weight, boolean outgoing) {
    if (outgoing) sum.outgoing += weight;
    else sum.incoming += weight;
  }

  /**
   * Past and present, in the order of the engine's rows, so that a new one only grows at its end.
   */
  private long[] everyNeighbour(long node, LongSet present) {
    return LongStream.concat(
            LongStream.concat(edits.neighbours(node), LongStream.of(node)), present.longStream())
        .mapToInt(view::slot)
        .sorted()
        .distinct()
        .mapToLong(view::idAt)
        .toArray();
  }
}
