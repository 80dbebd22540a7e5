package org.labelrank.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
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
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/** The algorithms in this process, without a server. */
final class InMemory {
  static final Parameters MULTILEVEL = new MultilevelParameters(1.5, 0.1, 1);
  static final Parameters CLASSIC = classic(2, 0.3);

  final Engine engine;
  final View view;
  private final boolean directed;

  private final Evolution evolution = new Evolution();
  private final Workers workers = new Workers(1, Control.NONE);

  InMemory(Edges edges, boolean directed, Parameters parameters) {
    this(edges, directed, parameters, Granularity.FLAT);
  }

  InMemory(Edges edges, boolean directed, Parameters parameters, Granularity granularity) {
    this(edges, directed, new Method(parameters, granularity));
  }

  InMemory(Edges edges, boolean directed, Method method) {
    this.directed = directed;
    engine = Start.afresh(load(edges, directed), method);
    engine.detect(workers);
    view = engine.view();
  }

  static BulkLoad load(Edges edges, boolean directed) {
    BulkLoad load = new BulkLoad(Arrays.stream(edges.nodes()).asLongStream().toArray(), directed);
    BulkLoad.Feed feed = load.feed();
    edges.forEach((from, to, weight) -> feed.add(load.placeOf(from), load.placeOf(to), weight));
    return load.finish(new Workers(1, Control.NONE));
  }

  /** Detects on an undirected graph that later steps go on from. */
  static InMemory growing(Edges first, Parameters parameters, Granularity granularity) {
    InMemory model = new InMemory(first, false, parameters, granularity);
    Evolution.growth(first, first.size()).forEach(model.evolution::apply);
    return model;
  }

  static Parameters classic(double inflation, double q) {
    return new ClassicParameters(inflation, 0.1, q, new SelfLoop(SelfLoop.Rule.MEAN, 0), 50);
  }

  Outcome step(List<Change> changes) {
    engine.edit(
        edits ->
            evolution.apply(
                changes,
                directed,
                new Evolution.Target(
                    node -> edits.addNode(node, Traits.PLAIN),
                    edits::removeNode,
                    edits::setWeight)));
    return engine.update(workers);
  }

  Edges replayed() {
    return evolution.edges();
  }

  Map<Integer, Long> ids() {
    return ids(0);
  }

  Map<Integer, Long> ids(int level) {
    return view.nodes()
        .boxed()
        .collect(Collectors.toMap(Long::intValue, node -> view.idOf(node, level)));
  }
}
