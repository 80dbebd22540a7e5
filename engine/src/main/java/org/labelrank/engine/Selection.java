package org.labelrank.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.CommunityTable;
import org.labelrank.figures.Figure;
import org.labelrank.ids.LevelIds;
import org.labelrank.partition.Partition;
import org.labelrank.view.Communities;
import org.labelrank.view.Drawing;
import org.labelrank.view.Sample;
import org.labelrank.view.Survey;
import org.labelrank.view.Thinning;
import org.labelrank.work.Control;

/**
 * The shown communities of one level that pass a test.
 *
 * @param ids only these, which spares a pass over the others; null for all
 * @param order the figure by which they are listed
 */
public record Selection(
    View view,
    int level,
    Predicate<CommunityTable.Row> test,
    @Nullable Set<Long> ids,
    Figure order) {
  /** A row that waits in memory, so that a slow client does not hold updates off. */
  public static final long ROW_BYTES = 160;

  /** Lets every community pass, without a look at its row. */
  public static final Predicate<CommunityTable.Row> ANY = row -> true;

  /**
   * Nodes or communities to draw, by id, and links between their places in that array. {@code
   * leftOut} counts those of the selection that are not among them.
   */
  public record Sketch(long[] ids, List<Link> links, int allLinks, long leftOut) {
    private Sketch(long[] ids, Drawing drawing, long selected) {
      this(
          ids,
          drawing.links().stream()
              .map(link -> new Link(link.from(), link.to(), link.weight()))
              .toList(),
          drawing.allLinks(),
          Math.max(0, selected - ids.length));
    }
  }

  /** A link between two places of a sketch. */
  public record Link(int from, int to, double weight) {}

  /** Communities to draw, in the order of the sketch. */
  public record Overview(List<CommunityProfile> communities, Sketch sketch) {}

  public Selection and(Predicate<CommunityTable.Row> further) {
    return new Selection(view, level, test.and(further), ids, order);
  }

  public Selection by(Figure figure) {
    return new Selection(view, level, test, ids, figure);
  }

  /** The engine may change during {@code pause}, and only then. */
  public List<CommunityProfile> list(long limit, Control control, Runnable pause) {
    int[] listed = first(limit);
    control.need(ROW_BYTES * listed.length);
    return CommunityProfile.of(
        view, level, listed, () -> Survey.of(view.ids(level), listed, false, pause), pause);
  }

  public Overview overview(int limit, Runnable pause) {
    long selected = all().count();
    pause.run();
    int[] shown = first(limit);
    List<Drawing> drawn = new ArrayList<>();
    List<CommunityProfile> profiles =
        CommunityProfile.of(
            view,
            level,
            shown,
            () -> {
              Survey survey = Survey.of(view.ids(level), shown, true, pause);
              drawn.add(Drawing.overview(shown, survey));
              return survey;
            },
            pause);
    return new Overview(
        profiles,
        new Sketch(
            profiles.stream().mapToLong(each -> each.row().id()).toArray(),
            drawn.get(0),
            selected));
  }

  /**
   * Nodes of the main communities, or of all of them. {@code colours} is the level that they show.
   */
  public Sketch sample(int limit, boolean all, int colours, boolean allLinks) {
    int[] chosen = first(all ? Long.MAX_VALUE : limit + 1);
    int[] sample =
        all
            ? Sample.of(view.ids(level), chosen, -1, limit)
            : Sample.main(view.ids(level), chosen, limit);
    return sketch(sample, -1, colours, allLinks);
  }

  /** The node, whose community must be shown, and what lies around it. */
  public Sketch around(long node, int limit, boolean allLinks) {
    return sketch(
        Sample.around(view.ids(level), view.slot(node), limit), view.slot(node), level, allLinks);
  }

  private Sketch sketch(int[] sample, int centre, int colours, boolean allLinks) {
    Communities coloured = view.ids(colours);
    Drawing drawing =
        Thinning.draw(
            coloured,
            Arrays.stream(sample).filter(node -> coloured.isWritten(coloured.of(node))).toArray(),
            centre,
            allLinks);
    return new Sketch(
        Arrays.stream(drawing.items()).mapToLong(view::idAt).toArray(),
        drawing,
        all().mapToLong(view.ids(level).partition()::size).sum());
  }

  private IntStream candidates() {
    return ids == null
        ? IntStream.range(0, view.ids(level).partition().bound())
        : ids.stream().mapToInt(view.ids(level)::find);
  }

  private IntStream all() {
    LevelIds ledger = view.ids(level);
    return candidates()
        .filter(c -> ledger.isShown(c) && (test.equals(ANY) || test.test(ledger.row(c))));
  }

  private int[] first(long limit) {
    LevelIds ledger = view.ids(level);
    Partition partition = ledger.partition();
    return ledger.first(
        candidates(), c -> test.test(ledger.row(c)), c -> order.rank(partition, c), limit);
  }
}
