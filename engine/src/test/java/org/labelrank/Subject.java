package org.labelrank;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.ClassicParameters;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.Method;
import org.labelrank.engine.MultilevelParameters;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.Parameters;
import org.labelrank.engine.SelfLoop;
import org.labelrank.engine.Start;
import org.labelrank.engine.Traits;
import org.labelrank.engine.View;
import org.labelrank.graph.Graph;
import org.labelrank.graph.NodeIndex;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/** The algorithms without Neo4j, spoken to in node numbers. */
public final class Subject {
  public static final Parameters MULTILEVEL = new MultilevelParameters(1.5, 0.1, 1);
  public static final ClassicParameters CLASSIC = classic(2, 0.3);

  public final Engine engine;
  public final View view;
  private final Evolution evolution = new Evolution();

  public Subject(Edges edges, boolean directed, Parameters parameters, int threads) {
    this(edges, directed, parameters, Granularity.FLAT, threads);
  }

  public Subject(
      Edges edges, boolean directed, Parameters parameters, Granularity granularity, int threads) {
    try (Workers workers = new Workers(threads, Control.NONE)) {
      engine = Start.afresh(load(edges, directed, workers), new Method(parameters, granularity));
      engine.detect(workers);
      view = engine.view();
    }
  }

  public Subject(Edges edges, boolean directed, Parameters parameters) {
    this(edges, directed, parameters, 1);
  }

  public static ClassicParameters classic(double inflation, double q) {
    return new ClassicParameters(inflation, 0.1, q, new SelfLoop(SelfLoop.Rule.MEAN, 0), 50);
  }

  public static BulkLoad load(Edges edges, boolean directed, Workers workers) {
    BulkLoad load = new BulkLoad(Arrays.stream(edges.nodes()).asLongStream().toArray(), directed);
    BulkLoad.Feed feed = load.feed();
    edges.forEach((from, to, weight) -> feed.add(load.placeOf(from), load.placeOf(to), weight));
    return load.finish(workers);
  }

  public static Graph graph(Edges edges, boolean directed, Workers workers) {
    return Start.afresh(load(edges, directed, workers), new Method(MULTILEVEL, Granularity.FLAT))
        .view()
        .graph();
  }

  /** Applies a step of a replay that began with an empty graph. */
  public Outcome step(List<Change> changes) {
    evolution.apply(
        changes,
        view.graph().directed(),
        new Evolution.Target(this::addNode, this::removeNode, this::setWeight));
    return update();
  }

  public void addNode(int node) {
    engine.edit(edits -> edits.addNode(node, Traits.PLAIN));
  }

  public void removeNode(int node) {
    engine.edit(edits -> edits.removeNode(node));
  }

  public void setWeight(int from, int to, double weight) {
    engine.edit(edits -> edits.setWeight(from, to, weight));
  }

  public Outcome update() {
    try (Workers workers = new Workers(1, Control.NONE)) {
      return engine.update(workers);
    }
  }

  public Edges replayed() {
    return evolution.edges();
  }

  public int index(int node) {
    return view.graph().nodes().indexOf(node);
  }

  public double modularity() {
    return view.summary(0).modularity();
  }

  public Map<Integer, Long> ids() {
    return ids(0);
  }

  public Map<Integer, Long> ids(int level) {
    Map<Integer, Long> ids = new HashMap<>();
    NodeIndex nodes = view.graph().nodes();
    for (int node = 0; node < nodes.bound(); node++) {
      if (nodes.exists(node)) ids.put((int) nodes.id(node), view.idOf(nodes.id(node), level));
    }
    return ids;
  }
}
