package org.labelrank;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.labelrank.graph.Graph;
import org.labelrank.graph.GraphBuilder;
import org.labelrank.graph.NodeIndex;
import org.labelrank.rank.Parameters;
import org.labelrank.rank.SelfLoop;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.tracking.Tracker;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/** The algorithms without Neo4j, spoken to in node numbers. */
public final class Engine {
  public static final Parameters MULTILEVEL = new Parameters.Multilevel(1.5, 0.1, 1);
  public static final Parameters.Classic CLASSIC = classic(2, 0.3);

  public final Tracker tracker;
  private final Evolution evolution = new Evolution();

  public Engine(Edges edges, boolean directed, Parameters parameters, int threads) {
    try (Workers workers = new Workers(threads, Control.NONE)) {
      tracker = Tracker.blank(graph(edges, directed, workers), parameters);
      tracker.detect(false, workers);
    }
  }

  public Engine(Edges edges, boolean directed, Parameters parameters) {
    this(edges, directed, parameters, 1);
  }

  public static Parameters.Classic classic(double inflation, double q) {
    return new Parameters.Classic(inflation, 0.1, q, new SelfLoop(SelfLoop.Rule.MEAN, 0), 50);
  }

  public static Graph graph(Edges edges, boolean directed, Workers workers) {
    NodeIndex nodes = new NodeIndex(Arrays.stream(edges.nodes()).asLongStream().toArray());
    GraphBuilder builder = new GraphBuilder(nodes, directed);
    GraphBuilder.Feed feed = builder.feed();
    for (int e = 0; e < edges.size(); e++)
      feed.add(nodes.indexOf(edges.source(e)), nodes.indexOf(edges.target(e)), edges.weight(e));
    return builder.build(workers);
  }

  /** Applies a step of a replay that began with an empty graph. */
  public Tracker.Outcome step(List<Change> changes) {
    Evolution.Step step = evolution.apply(changes);
    step.arrived().forEach(node -> tracker.changes().addNode(node));
    for (Change change : changes) {
      int from = index(change.source());
      int to = index(change.target());
      if (from < 0 || to < 0) continue;
      double weight = evolution.weight(change.source(), change.target());
      if (!tracker.graph().directed() && from != to)
        weight += evolution.weight(change.target(), change.source());
      tracker.changes().setWeight(from, to, weight);
    }
    step.left().forEach(node -> tracker.changes().removeNode(index(node)));
    return update();
  }

  public Tracker.Outcome update() {
    try (Workers workers = new Workers(1, Control.NONE)) {
      return tracker.update(workers);
    }
  }

  public Edges replayed() {
    return evolution.edges();
  }

  public int index(int node) {
    return tracker.graph().nodes().indexOf(node);
  }

  public double modularity() {
    return tracker.ledger().summary().modularity();
  }

  public Map<Integer, Long> ids() {
    Map<Integer, Long> ids = new HashMap<>();
    NodeIndex nodes = tracker.graph().nodes();
    for (int node = 0; node < nodes.bound(); node++) {
      if (nodes.exists(node)) ids.put((int) nodes.id(node), tracker.id(node));
    }
    return ids;
  }
}
