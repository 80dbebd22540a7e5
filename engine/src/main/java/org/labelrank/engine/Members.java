package org.labelrank.engine;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Scores;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Pass;
import org.labelrank.work.Control;

/** The members of one community that count, with their weight inside and outside it. */
public final class Members {
  /** One member. A link to itself is inside. */
  public record Member(long node, double innerWeight, double outerWeight) {}

  private static final Comparator<Member> STRONGEST_FIRST =
      Comparator.comparingDouble(Member::innerWeight).reversed().thenComparingLong(Member::node);

  private Members() {}

  /** Of a shown community, most inner weight first. The engine may change during {@code pause}. */
  public static List<Member> of(View view, long id, long limit, Control control, Runnable pause) {
    LevelIds ledger = view.ids(view.levelOf(id));
    Partition partition = ledger.partition();
    Graph graph = partition.graph();
    control.need(Selection.ROW_BYTES / 2 * Math.min(limit, partition.size(ledger.find(id))));
    PriorityQueue<Member> weakestFirst = new PriorityQueue<>(STRONGEST_FIRST.reversed());
    Scores links = new Scores();
    Pass pass = new Pass(pause);
    pass.overMembers(
        partition,
        IntList.of(ledger.find(id)),
        node -> {
          // During a pause, the community's slot may pass to another.
          if (!graph.isCounted(node) || ledger.id(partition.of(node)) != id) return;
          partition.links(node, links);
          double outer =
              IntStream.range(0, links.size())
                  .filter(i -> links.key(i) != partition.of(node))
                  .mapToDouble(links::value)
                  .sum();
          weakestFirst.add(
              new Member(
                  view.idAt(node),
                  links.get(partition.of(node)) + graph.weight(node, node),
                  outer));
          if (weakestFirst.size() > limit) weakestFirst.remove();
          pass.did(20 + graph.rows().size(node));
        });
    return weakestFirst.stream().sorted(STRONGEST_FIRST).toList();
  }
}
