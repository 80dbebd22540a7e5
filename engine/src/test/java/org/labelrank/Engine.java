package org.labelrank;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.labelrank.classic.ClassicParameters;
import org.labelrank.classic.SelfLoop;
import org.labelrank.graph.Graph;
import org.labelrank.graph.GraphBuilder;
import org.labelrank.graph.NodeIndex;
import org.labelrank.levels.Granularity;
import org.labelrank.multilevel.MultilevelParameters;
import org.labelrank.partition.Parameters;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.tracking.Tracker;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/** The algorithms without Neo4j, spoken to in node numbers. */
public final class Engine implements Evolution.Target {
  public static final Parameters MULTILEVEL = new MultilevelParameters(1.5, 0.1, 1);
  public static final ClassicParameters CLASSIC = classic(2, 0.3);

  public final Tracker tracker;
  private final Evolution evolution = new Evolution();

  public Engine(Edges edges, boolean directed, Parameters parameters, int threads) {
    this(edges, directed, parameters, Granularity.FLAT, threads);
  }

  public Engine(
      Edges edges, boolean directed, Parameters parameters, Granularity granularity, int threads) {
    try (Workers workers = new Workers(threads, Control.NONE)) {
      tracker = Tracker.blank(graph(edges, directed, workers), parameters, granularity);
      tracker.detect(false, workers);
    }
  }

  public Engine(Edges edges, boolean directed, Parameters parameters) {
    this(edges, directed, parameters, 1);
  }

  public static ClassicParameters classic(double inflation, double q) {
    return new ClassicParameters(inflation, 0.1, q, new SelfLoop(SelfLoop.Rule.MEAN, 0), 50);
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
    evolution.apply(changes, tracker.graph().directed(), this);
    return update();
  }

  @Override
  public void addNode(int node) {
    tracker.changes().addNode(node, null);
  }

  @Override
  public void removeNode(int node) {
    tracker.changes().removeNode(index(node));
  }

  @Override
  public void setWeight(int from, int to, double weight) {
    if (index(from) >= 0 && index(to) >= 0)
      tracker.changes().setWeight(index(from), index(to), weight);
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
    return ids(0);
  }

  public Map<Integer, Long> ids(int level) {
    Map<Integer, Long> ids = new HashMap<>();
    NodeIndex nodes = tracker.graph().nodes();
    for (int node = 0; node < nodes.bound(); node++) {
      if (nodes.exists(node)) ids.put((int) nodes.id(node), tracker.id(level, node));
    }
    return ids;
  }
}
