package org.labelrank.write;

import static org.labelrank.graph.NodeIndex.ABSENT;
import static org.labelrank.tracking.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongCollection;
import java.util.List;
import org.labelrank.config.Columns;
import org.labelrank.config.Definition;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.tracking.LevelLedger;
import org.labelrank.tracking.Membership;
import org.labelrank.tracking.Tracker;
import org.neo4j.graphdb.GraphDatabaseService;

/** Nodes whose properties may be behind the model, by their index in its graph. */
public final class Backlog {
  public final WriteQueue queue;

  private final Tracker tracker;
  private final Ownership ownership;
  private final LevelLedger finest;

  public Backlog(
      GraphDatabaseService db,
      Tracker tracker,
      Definition definition,
      Ownership ownership,
      PropertyWriter writer) {
    finest = tracker.ledger().level(definition.levels() - 1);
    this.tracker = tracker;
    this.ownership = ownership;
    queue =
        new WriteQueue(
            db,
            true,
            (own, item) -> {
              int node = (int) item;
              if (tracker.id(node) == NO_ID) return 0;
              long[] shown = tracker.shownIds(node);
              List<Membership> row =
                  definition.columns().membershipProperty() == null
                      ? List.of()
                      : definition.overlap().memberships(tracker, 0, node);
              return writer.write(
                  own,
                  nodeId(node),
                  p ->
                      Columns.value(
                          definition.columns().kinds().get(p), shown, definition.levels(), row));
            });
  }

  public long nodeId(long node) {
    return tracker.graph().nodes().id((int) node);
  }

  public void add(int node) {
    ownership.place(nodeId(node), tracker.finestId(node), finest.shownId(node) != NO_ID);
    queue.add(node);
  }

  public void addAll() {
    for (int node = tracker.graph().nodes().bound() - 1; node >= 0; node--) add(node);
  }

  /** Those of these nodes that are in the graph. */
  public void addIds(LongCollection ids) {
    ids.longStream()
        .mapToInt(tracker.graph().nodes()::indexOf)
        .filter(node -> node != ABSENT)
        .forEach(this::add);
  }

  /** Memberships follow from a node's links and its neighbours' ids. */
  public void addWithNeighbours(int node) {
    add(node);
    Rows rows = tracker.graph().rows();
    for (int e = rows.start(node); e < rows.end(node); e++)
      add(Graph.neighbour(rows.keys(node)[e]));
  }
}
