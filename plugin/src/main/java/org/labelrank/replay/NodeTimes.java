package org.labelrank.replay;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleToIntFunction;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.FigureInput;
import org.labelrank.config.OwnFigure;
import org.labelrank.config.ValueColumns;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Traits;
import org.labelrank.kernel.Internals;
import org.labelrank.read.StoredIds;
import org.labelrank.scope.Sightings;
import org.labelrank.scope.TimeReader;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/** When nodes stop counting, and from when on their values count. Nodes go by their places. */
final class NodeTimes {
  private final BulkLoad nodes;
  private final List<FigureInput> inputs;
  private final @Nullable TimeReader untilReader;
  private final @Nullable TimeReader[] sinceReaders;
  private final Int2DoubleMap until = new Int2DoubleOpenHashMap(0);

  /** By node: for each input of a figure, the time from which its value counts. */
  private final Int2ObjectMap<double[]> since = new Int2ObjectLinkedOpenHashMap<>(0);

  NodeTimes(
      Transaction tx,
      BulkLoad nodes,
      ValueColumns columns,
      Timeline timeline,
      Sightings sightings,
      LongConsumer needMore) {
    this.nodes = nodes;
    inputs = columns.inputs();
    untilReader = timeline.until(sightings);
    sinceReaders = new TimeReader[inputs.size()];
    for (OwnFigure figure : columns.figures()) {
      String property = figure.input().since();
      int column = inputs.indexOf(figure.input());
      if (property != null && sinceReaders[column] == null)
        sinceReaders[column] =
            sightings.times(
                "figures." + figure.name() + ".since",
                "member",
                "",
                timeline.property.named(property));
    }
    until.defaultReturnValue(Double.POSITIVE_INFINITY);
    if (timeline.untilProperty == null && inputs.stream().allMatch(input -> input.since() == null))
      return;
    needMore.accept((100 + 12L * inputs.size()) * nodes.size());
    for (int place = 0; place < nodes.size(); place++) {
      Node node = Internals.node(tx, nodes.id(place));
      try {
        if (node != null) read(node, place, timeline);
      } catch (NotFoundException ignored) {
        // Its relationships are gone too, so it is in no snapshot.
      }
    }
  }

  private void read(Node node, int place, Timeline timeline) {
    Function<String, String> describe = key -> StoredIds.describe(node, key);
    double end = timeline.read(node, untilReader, Double.POSITIVE_INFINITY, describe);
    if (Double.isFinite(end)) until.put(place, end);
    double[] starts = new double[inputs.size()];
    Traits today = nodes.traits(place);
    for (int f = 0; f < starts.length; f++) {
      TimeReader reader = sinceReaders[f];
      starts[f] = timeline.read(node, reader, Timeline.ALWAYS, describe);
      if (reader != null
          && starts[f] == Timeline.ALWAYS
          && !Objects.equals(
              today.values().get(f), inputs.get(f).valueBefore(today.values().get(f))))
        reader.lacking.mark(node, true);
    }
    if (Arrays.stream(starts).anyMatch(Double::isFinite)) since.put(place, starts);
  }

  double until(int place) {
    return until.get(place);
  }

  /** As they were known at that time. */
  Traits traits(int place, double time) {
    Traits today = nodes.traits(place);
    double[] starts = since.get(place);
    if (starts == null) return today;
    List<@Nullable Object> values = new ArrayList<>(today.values());
    for (int f = 0; f < starts.length; f++) {
      if (time < starts[f]) values.set(f, inputs.get(f).valueBefore(values.get(f)));
    }
    return today.with(values);
  }

  /** By step: the nodes of which a value begins to count in it. */
  Int2ObjectMap<IntList> byStep(DoubleToIntFunction stepOf) {
    Int2ObjectMap<IntList> steps = new Int2ObjectOpenHashMap<>();
    since.forEach(
        (place, starts) ->
            Arrays.stream(starts)
                .mapToInt(stepOf)
                .distinct()
                .forEach(
                    step -> steps.computeIfAbsent(step, first -> new IntArrayList()).add(place)));
    return steps;
  }
}
