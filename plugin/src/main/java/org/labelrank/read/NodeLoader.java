package org.labelrank.read;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Projection;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Traits;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scan;
import org.labelrank.scope.Scope;
import org.labelrank.scope.Sightings;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;

/** Reads the nodes of a scope in parts, and joins them in the order of their ids. */
final class NodeLoader {
  private static final int MAX_SHARED = 100_000;

  private final Scope scope;
  private final Sightings sightings;
  private final GraphLoader.StartId startId;
  private final long expected;
  private final boolean keyed;
  private final boolean byLabelsAlone;

  private final Queue<Part> parts = new ConcurrentLinkedQueue<>();
  private final AtomicLong seen = new AtomicLong();

  /** A graph without links, and by place the community id to start from. */
  record Nodes(BulkLoad graph, long[] startIds) {}

  NodeLoader(Scope scope, Sightings sightings, GraphLoader.StartId startId, long expected) {
    this.sightings = sightings;
    this.scope = scope;
    this.startId = startId;
    this.expected = expected;
    byLabelsAlone = scope.goesByLabelsAlone();
    keyed = scope.projection().keyProperty().isSet();
  }

  /** Several threads may each read their share. */
  void read(Scan share, Control control) {
    Part part = new Part();
    scope.forCandidates(
        share,
        control,
        node -> {
          if (part.read(node) && part.ids.size() % 8192 == 1)
            control.progress("reading nodes", seen.getAndAdd(8192) / (expected + 1.0));
        });
    if (!part.ascending) part.sort();
    parts.add(part);
  }

  /** Once every part is read. */
  Nodes join() {
    int most = parts.stream().mapToInt(part -> part.ids.size()).sum();
    LongArrayList ids = new LongArrayList(most);
    LongArrayList startIds = new LongArrayList(most);
    List<Traits> traits = new ArrayList<>(most);
    LongArrayList keys = new LongArrayList(keyed ? most : 0);
    for (Part part; (part = withLowestId()) != null; ) part.moveRun(ids, startIds, traits, keys);
    ids.trim();
    startIds.trim();
    Projection projection = scope.projection();
    BulkLoad graph =
        new BulkLoad(
            ids.elements(),
            projection.directed(),
            projection.tenantProperty() != null,
            projection.hasMaxDegree(),
            place -> keyed ? traits.get(place).withKey(keys.getLong(place)) : traits.get(place));
    return new Nodes(graph, startIds.elements());
  }

  private @Nullable Part withLowestId() {
    Part lowest = null;
    for (Part part : parts) {
      if (part.moved < part.ids.size() && (lowest == null || part.nextId() < lowest.nextId()))
        lowest = part;
    }
    return lowest;
  }

  private final class Part {
    final LongArrayList ids = new LongArrayList();
    final LongArrayList startIds = new LongArrayList();
    final List<Traits> traits = new ArrayList<>();
    final LongArrayList keys = new LongArrayList();

    /**
     * Apart from their keys, most nodes share their traits with many others, and one copy serves
     * them all.
     */
    final Map<Traits, Traits> shared = new HashMap<>();

    boolean ascending = true;
    int moved;

    // Most nodes have the labels of the one before.
    @Nullable List<Label> lastLabels;
    @Nullable Traits lastTraits;
    long lastKey;

    /** Returns whether the node is in scope. */
    boolean read(Node node) {
      Iterable<Label> labels = node.getLabels();
      if (!byLabelsAlone || !(labels instanceof List<Label> list && list.equals(lastLabels))) {
        Traits seen = sightings.see(node, labels);
        if (keyed && seen != null) lastKey = seen.key();
        lastTraits = seen == null ? null : share(seen.withKey(Traits.NO_KEY));
        lastLabels = labels instanceof List<Label> list ? list : null;
      }
      if (lastTraits == null) return false;

      long id = Internals.id(node);
      startIds.add(startId.read(node, labels));
      traits.add(lastTraits);
      if (keyed) keys.add(lastKey);
      ascending = ascending && (ids.isEmpty() || ids.topLong() < id);
      ids.add(id);
      return true;
    }

    Traits share(Traits own) {
      if (own.equals(Traits.PLAIN)) return Traits.PLAIN;
      return shared.size() < MAX_SHARED
          ? shared.computeIfAbsent(own, same -> same)
          : shared.getOrDefault(own, own);
    }

    void sort() {
      it.unimi.dsi.fastutil.Arrays.quickSort(
          0,
          ids.size(),
          (a, b) -> Long.compare(ids.getLong(a), ids.getLong(b)),
          (a, b) -> {
            LongArrays.swap(ids.elements(), a, b);
            LongArrays.swap(startIds.elements(), a, b);
            Collections.swap(traits, a, b);
            if (keyed) LongArrays.swap(keys.elements(), a, b);
          });
    }

    long nextId() {
      return ids.getLong(moved);
    }

    /** Moves the nodes that come before those of all other parts. */
    void moveRun(
        LongArrayList toIds, LongArrayList toStartIds, List<Traits> toTraits, LongList toKeys) {
      long last = Long.MAX_VALUE;
      for (Part other : parts) {
        if (other != this && other.moved < other.ids.size()) last = Math.min(last, other.nextId());
      }
      // A node that changes labels under the scan can come twice.
      int from = !toIds.isEmpty() && toIds.topLong() == nextId() ? ++moved : moved++;
      while (moved > from
          && moved < ids.size()
          && nextId() <= last
          && nextId() != ids.getLong(moved - 1)) moved++;
      toIds.addElements(toIds.size(), ids.elements(), from, moved - from);
      toStartIds.addElements(toStartIds.size(), startIds.elements(), from, moved - from);
      toTraits.addAll(traits.subList(from, moved));
      if (keyed) toKeys.addElements(toKeys.size(), keys.elements(), from, moved - from);
    }
  }
}
