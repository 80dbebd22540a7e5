package org.labelrank.graph;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.work.Workers;

/** Collects relationships from several threads, in any order, and always builds the same graph. */
public final class GraphBuilder {
  private static final int CHUNK = 4096;

  private final Graph graph;
  private final List<Chunk> chunks = new ArrayList<>();

  /** The weight of all relationships, or NaN if they differ. */
  private double common;

  public GraphBuilder(NodeIndex nodes, boolean directed) {
    this(new Graph(nodes, directed));
  }

  /** Fills a graph that has no links yet. */
  public GraphBuilder(Graph graph) {
    this.graph = graph;
  }

  /** One thread's way in. */
  public final class Feed {
    private @Nullable Chunk chunk;

    /** Adds a relationship of positive weight between two node indexes. */
    public void add(int from, int to, double weight) {
      if (chunk == null || chunk.size == CHUNK) chunk = newChunk();
      chunk.from[chunk.size] = from;
      chunk.to[chunk.size] = to;
      chunk.addWeight(weight);
    }
  }

  public Feed feed() {
    return new Feed();
  }

  private synchronized Chunk newChunk() {
    Chunk chunk = new Chunk();
    chunks.add(chunk);
    return chunk;
  }

  public Graph build(Workers workers) {
    Rows rows = graph.rows();
    int count = graph.nodes().bound();
    int[] sizes = new int[count];
    common = chunks.isEmpty() ? 1 : chunks.get(0).weight(0);
    if (chunks.stream().anyMatch(chunk -> chunk.weights.length > 1 || chunk.weight(0) != common))
      common = Double.NaN;
    else rows.expect(common);
    inParts(
        workers,
        (chunk, low, high) -> {
          for (int e = 0; e < chunk.size; e++) {
            if (chunk.from[e] >= low && chunk.from[e] < high) sizes[chunk.from[e]]++;
            if (chunk.to[e] >= low && chunk.to[e] < high) sizes[chunk.to[e]]++;
          }
        });
    for (int node = 0; node < count; node++) {
      rows.resize(node, sizes[node]);
      if (Double.isNaN(common)) rows.ownValues(node);
    }
    Arrays.fill(sizes, 0);
    inParts(
        workers,
        (chunk, low, high) -> {
          for (int e = 0; e < chunk.size; e++) {
            int from = chunk.from[e];
            int to = chunk.to[e];
            if (from >= low && from < high)
              append(from, sizes[from]++, Graph.key(to, graph.directed()), chunk.weight(e));
            if (to >= low && to < high)
              append(to, sizes[to]++, Graph.key(from, false), chunk.weight(e));
          }
        });
    chunks.clear();
    double[] loops = new double[count];
    workers.forRanges(
        count,
        (worker, from, to) -> {
          for (int node = from; node < to; node++) sizes[node] = mergeParallel(node, loops);
        });
    for (int node = 0; node < count; node++) {
      rows.resize(node, sizes[node]);
      if (loops[node] > 0) graph.setWeight(node, node, loops[node]);
    }
    graph.tidy();
    workers.forRanges(
        count,
        (worker, from, to) -> {
          for (int node = from; node < to; node++) graph.refreshDegree(node);
        });
    return graph;
  }

  /** Each thread reads all chunks and serves its own range of nodes, so none needs a lock. */
  private void inParts(Workers workers, Part part) {
    long count = graph.nodes().bound();
    int parts = Math.min(workers.threads(), chunks.size());
    workers.forEach(
        parts,
        (worker, p) -> {
          for (Chunk chunk : chunks) {
            workers.control().check();
            part.read(chunk, (int) (count * p / parts), (int) (count * (p + 1) / parts));
          }
        });
  }

  private void append(int node, int offset, int key, double weight) {
    Rows rows = graph.rows();
    rows.keys(node)[rows.start(node) + offset] = key;
    if (Double.isNaN(common)) rows.values(node)[rows.start(node) + offset] = weight;
  }

  /** Sorts the row, sums equal keys, moves self-loops out, and returns the size that is left. */
  private int mergeParallel(int node, double[] loops) {
    Rows rows = graph.rows();
    int[] keys = rows.keys(node);
    int start = rows.start(node);
    int end = rows.end(node);
    if (Double.isNaN(common)) sort(keys, rows.values(node), start, end);
    else if (sortsPlain(node, keys, start, end)) return end - start;
    double[] weights = Double.isNaN(common) ? rows.values(node) : rows.ownValues(node);
    int kept = start;
    for (int e = start; e < end; e++) {
      if (Graph.neighbour(keys[e]) == node) {
        loops[node] += weights[e] / 2; // listed once for each end
      } else if (kept > start && keys[kept - 1] == keys[e]) {
        weights[kept - 1] += weights[e];
      } else {
        keys[kept] = keys[e];
        weights[kept++] = weights[e];
      }
    }
    return kept - start;
  }

  /** Sorts the keys, and returns whether there is no parallel link and no self-loop. */
  private static boolean sortsPlain(int node, int[] keys, int start, int end) {
    Arrays.sort(keys, start, end);
    for (int e = start; e < end; e++) {
      if (Graph.neighbour(keys[e]) == node || (e > start && keys[e] == keys[e - 1])) return false;
    }
    return true;
  }

  // By weight as well, so that a sum does not depend on the order of arrival.
  private static void sort(int[] keys, double[] weights, int start, int end) {
    it.unimi.dsi.fastutil.Arrays.quickSort(
        start,
        end,
        (a, b) ->
            keys[a] != keys[b]
                ? Integer.compare(keys[a], keys[b])
                : Double.compare(weights[a], weights[b]),
        (a, b) -> {
          IntArrays.swap(keys, a, b);
          DoubleArrays.swap(weights, a, b);
        });
  }

  private interface Part {
    void read(Chunk chunk, int low, int high);
  }

  private static final class Chunk {
    final int[] from = new int[CHUNK];
    final int[] to = new int[CHUNK];

    /** Just one while all are equal. */
    double[] weights = new double[1];

    int size;

    double weight(int e) {
      return weights[weights.length == 1 ? 0 : e];
    }

    void addWeight(double weight) {
      if (weights.length == 1 && size > 0 && weight != weights[0]) {
        weights = Arrays.copyOf(weights, CHUNK);
        Arrays.fill(weights, weights[0]);
      }
      weights[weights.length == 1 ? 0 : size] = weight;
      size++;
    }
  }
}
