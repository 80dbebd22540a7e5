package org.labelrank.scope;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Weighting;
import org.labelrank.engine.BulkLoad;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scan;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.TransientTransactionFailureException;

/**
 * Goes over the links of a scope, from all its sources. Each thread needs its own, and an action
 * must not start another walk with it.
 */
public final class LinkWalk {
  private static final int READ_ATTEMPTS = 100;

  /** Receives a link, and the places of its ends in a load. */
  public interface Placed {
    void accept(Link link, int start, int end);
  }

  private final Transaction tx;
  private final Scope scope;
  private final List<LinkSource> sources;
  private final Sightings sightings;
  private final Control control;
  private final Link link;

  /** {@code now} is in milliseconds since 1970. */
  public LinkWalk(Transaction tx, Scope scope, long now, Control control) {
    this(tx, scope, now, new Sightings(scope), control);
  }

  public LinkWalk(Transaction tx, Scope scope, long now, Sightings sightings, Control control) {
    this.tx = tx;
    this.scope = scope;
    this.sightings = sightings;
    this.control = control;
    sources = LinkSource.of(scope);
    link = new Link(scope, now, sightings);
  }

  /** The scan for a thread that works alone. */
  public Scan everything() {
    return Scan.whole(tx);
  }

  /** The links between loaded nodes of one tenant, not yet {@link Link#read}. */
  public void between(BulkLoad nodes, Scan scan, Placed action) {
    LinkSource.Visitor visitor =
        new LinkSource.Visitor() {
          @Override
          public void visit(
              Entity carrier,
              long startId,
              long endId,
              Weighting weighting,
              @Nullable String fault) {
            int start = nodes.placeOf(startId);
            int end = nodes.placeOf(endId);
            if (start == BulkLoad.ABSENT || end == BulkLoad.ABSENT) {
              if (start != end && sightings.outsider < 0)
                sightings.outsider = start == BulkLoad.ABSENT ? startId : endId;
            } else if (nodes.inOneTenant(start, end))
              action.accept(link.of(carrier, startId, endId, weighting, fault), start, end);
          }

          @Override
          public void barren(Entity carrier) {
            sightings.barren.mark(carrier, true);
          }
        };
    for (LinkSource source : sources) source.forAll(scan, control, visitor);
  }

  /**
   * The node's links, wherever they lead, not yet {@link Link#read}. Neo4j gives up a read when a
   * commit relinks the relationships under it. Then {@code startOver} runs, and the walk begins
   * again.
   */
  public void at(Node node, Direction direction, Runnable startOver, Consumer<Link> action) {
    for (int attempt = 1; ; attempt++) {
      try {
        for (LinkSource source : sources)
          source.forNode(
              node,
              direction,
              control,
              (carrier, start, end, weighting, fault) ->
                  action.accept(link.of(carrier, start, end, weighting, fault)));
        return;
      } catch (TransientTransactionFailureException e) {
        if (attempt == READ_ATTEMPTS) throw e;
        control.check();
        LockSupport.parkNanos(attempt * 200_000L);
        startOver.run();
      }
    }
  }

  /**
   * Those of the node's links that are in scope as the transaction sees it, each read, and with its
   * other end.
   */
  public void inScopeAt(
      Node node, Direction direction, Runnable startOver, BiConsumer<Link, Node> action) {
    Object tenant = scope.tenant(node);
    at(
        node,
        direction,
        startOver,
        each -> {
          Node other = Internals.node(tx, each.otherEnd(Internals.id(node)));
          if (other != null
              && scope.contains(other)
              && Objects.equals(tenant, scope.tenant(other))
              && each.read()) action.accept(each, other);
        });
  }
}
