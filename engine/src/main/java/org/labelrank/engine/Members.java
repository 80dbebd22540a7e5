package org.labelrank.engine;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Scores;
import org.labelrank.ids.LevelIds;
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

  /** Passes on their node ids, in no order. The engine may change during {@code pause}. */
  public static void forEach(
      View view, long id, Control control, Runnable pause, LongConsumer action) {
    control.need(Selection.ROW_BYTES / 2 * view.row(id).size());
    visit(view, id, new Pass(pause), node -> action.accept(view.idAt(node)));
  }

  private static void visit(View view, long id, Pass pass, IntConsumer action) {
    LevelIds ledger = view.ids(view.levelOf(id));
    pass.overMembers(
        ledger.partition(),
        IntList.of(ledger.find(id)),
        node -> {
          // During a pause, the community's slot may pass to another.
          if (view.graph().isCounted(node) && ledger.id(ledger.of(node)) == id) action.accept(node);
        });
  }

  /** Of a shown community, most inner weight first. The engine may change during {@code pause}. */
  public static List<Member> of(View view, long id, long limit, Control control, Runnable pause) {
    LevelIds ledger = view.ids(view.levelOf(id));
    Partition partition = ledger.partition();
    Graph graph = partition.graph();
    control.need(Selection.ROW_BYTES / 2 * Math.min(limit, partition.size(ledger.find(id))));
    PriorityQueue<Member> weakestFirst = new PriorityQueue<>(STRONGEST_FIRST.reversed());
    Scores links = new Scores();
    Pass pass = new Pass(pause);
    visit(
        view,
        id,
        pass,
        node -> {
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
