package org.labelrank.partition;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.NodeValues;

/** Tells the tally of each of the user's figures what moves in a partition. */
public final class Tallies implements Sums {
  /** A figure's kind, and the column that it reads. */
  public record Source(Tally.Maker kind, int column) {}

  private final Partition partition;
  private final NodeValues values;
  private final IntOpenHashSet changed = new IntOpenHashSet(0);
  private List<Source> sources = List.of();
  private List<Tally> tallies = List.of();

  Tallies(Partition partition) {
    this.partition = partition;
    values = partition.graph().values();
  }

  /** Keeps these figures from now on. They go by their places in the list. */
  public void keep(List<Source> figures) {
    sources = figures;
    recount();
  }

  public @Nullable Object value(int figure, int c) {
    return tallies.get(figure).valueWith(c, null, List.of());
  }

  /**
   * The figure of a community that does not exist yet. It costs all of its parts but the first.
   *
   * @param parts the communities that would merge; there may be none
   * @param without a node that is left out of them, or NONE
   * @param added the values of further nodes
   */
  public @Nullable Object valueOfUnion(
      int figure, int[] parts, int without, List<List<@Nullable Object>> added) {
    int column = sources.get(figure).column;
    List<Object> gained = new ArrayList<>();
    Consumer<@Nullable Object> gain =
        value -> {
          if (value != null) gained.add(value);
        };
    added.forEach(own -> gain.accept(own.get(column)));
    for (int p = 1; p < parts.length; p++)
      partition.forMembers(
          parts[p], node -> gain.accept(node == without ? null : values.get(node, column)));
    // No community has a number as high as the bound, so that one is empty.
    int first = parts.length == 0 ? partition.bound() : parts[0];
    return tallies
        .get(figure)
        .valueWith(
            first,
            without != NONE && partition.of(without) == first ? values.get(without, column) : null,
            gained);
  }

  /** Whether its figures may have changed since the last commit. */
  public boolean hasChanged(int c) {
    return changed.contains(c);
  }

  @Override
  public void linkChanged(int from, int to, double before, double after) {}

  @Override
  public void countNode(int node, int sign) {}

  @Override
  public void countValues(int node, int sign) {
    add(node, partition.of(node), sign);
  }

  @Override
  public void moved(int node, int from, int to) {
    add(node, from, -1);
    add(node, to, 1);
  }

  /** Before the figures of these communities are read. */
  public void correct(IntList communities) {
    for (Tally tally : tallies) communities.forEach(tally::correct);
  }

  void committed() {
    changed.clear();
    changed.trim(64);
  }

  @Override
  public void recount() {
    tallies = sources.stream().map(source -> source.kind.make(partition, source.column)).toList();
    if (tallies.isEmpty()) return;
    for (int node = 0; node < partition.graph().nodes().bound(); node++)
      add(node, partition.of(node), 1);
    correct(IntArrayList.toList(IntStream.range(0, partition.bound())));
  }

  private void add(int node, int c, int sign) {
    for (int f = 0; f < tallies.size() && c != NONE; f++) {
      Object value = values.get(node, sources.get(f).column);
      if (value == null) continue;
      tallies.get(f).add(c, node, value, sign);
      changed.add(c);
    }
  }

  long bytes() {
    return tallies.stream().mapToLong(Tally::bytes).sum();
  }
}
