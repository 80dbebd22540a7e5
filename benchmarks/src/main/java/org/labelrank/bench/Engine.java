package org.labelrank.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.labelrank.classic.ClassicParameters;
import org.labelrank.classic.SelfLoop;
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

/** The algorithms in this process, without a server. */
final class Engine implements Evolution.Target {
  static final Parameters MULTILEVEL = new MultilevelParameters(1.5, 0.1, 1);
  static final Parameters CLASSIC = classic(2, 0.3);

  final Tracker tracker;

  private final Evolution evolution = new Evolution();
  private final Workers workers = new Workers(1, Control.NONE);

  Engine(Edges edges, boolean directed, Parameters parameters) {
    this(edges, directed, parameters, Granularity.FLAT);
  }

  Engine(Edges edges, boolean directed, Parameters parameters, Granularity granularity) {
    NodeIndex nodes = new NodeIndex(Arrays.stream(edges.nodes()).asLongStream().toArray());
    GraphBuilder builder = new GraphBuilder(nodes, directed);
    GraphBuilder.Feed feed = builder.feed();
    edges.forEach((from, to, weight) -> feed.add(nodes.indexOf(from), nodes.indexOf(to), weight));
    tracker = Tracker.blank(builder.build(workers), parameters, granularity);
    tracker.detect(false, workers);
  }

  static Parameters classic(double inflation, double q) {
    return new ClassicParameters(inflation, 0.1, q, new SelfLoop(SelfLoop.Rule.MEAN, 0), 50);
  }

  Tracker.Outcome step(List<Change> changes) {
    evolution.apply(changes, tracker.graph().directed(), this);
    return tracker.update(workers);
  }

  Edges replayed() {
    return evolution.edges();
  }

  Map<Integer, Long> ids() {
    return ids(0);
  }

  Map<Integer, Long> ids(int level) {
    NodeIndex nodes = tracker.graph().nodes();
    return IntStream.range(0, nodes.bound())
        .filter(nodes::exists)
        .boxed()
        .collect(Collectors.toMap(node -> (int) nodes.id(node), node -> tracker.id(level, node)));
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

  private int index(int node) {
    return tracker.graph().nodes().indexOf(node);
  }
}
