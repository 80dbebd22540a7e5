package org.labelrank.engine;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.labelrank.graph.NodeIndex;

/** What a detect or an update did. It names the nodes that are left, until the next edit. */
public final class Outcome {
  /** What the search took. */
  public record Effort(int visitedNodes, int iterations, boolean converged) {}

  private final Effort effort;
  private final IntList changed;
  private final IntList moved;
  private final List<Renamed> renamed;
  private final Revisions revisions;
  private final Long2ObjectMap<Former> edited;
  private final View view;
  private final NodeIndex nodes;

  Outcome(
      Effort effort,
      IntList changed,
      IntList moved,
      List<Renamed> renamed,
      Revisions revisions,
      Long2ObjectMap<Former> edited,
      View view) {
    this.effort = effort;
    this.changed = changed;
    this.moved = moved;
    this.renamed = renamed;
    this.revisions = revisions;
    this.edited = edited;
    this.view = view;
    nodes = view.graph().nodes();
  }

  static Outcome nothing(View view) {
    return new Outcome(
        new Effort(0, 0, true),
        IntList.of(),
        IntList.of(),
        List.of(),
        new Revisions(),
        Long2ObjectMaps.emptyMap(),
        view);
  }

  public Effort effort() {
    return effort;
  }

  /** Removed nodes count too. */
  public int changedCount() {
    return changed.size();
  }

  /** The nodes whose links changed. */
  public LongStream changed() {
    return ids(changed);
  }

  /** The nodes that left their community of level 0, even to come back. */
  public LongStream moved() {
    return ids(moved);
  }

  /** The nodes whose id at this level changed, or came into view or out of it. */
  public LongStream renamed(int level) {
    return level < renamed.size() ? ids(renamed.get(level).nodes()) : LongStream.empty();
  }

  /**
   * Whose ids have changed.
   *
   * @param known by identity, where some members stood before, in place of what the engine took for
   *     that
   * @param deleted tells a node that was deleted from one that has only left the graph
   */
  public List<Move> moves(Long2ObjectMap<Former> known, LongPredicate deleted) {
    Moves moves = new Moves(view, deleted);
    known.forEach(moves::add);
    edited.forEach(
        (identity, former) -> {
          if (!known.containsKey(identity)) moves.add(identity, former);
        });
    List<Long2LongMap> former = renamed.stream().map(Renamed::formerIdsByNode).toList();
    for (int level = 0; level < renamed.size(); level++) {
      List<Long2LongMap> above = former.subList(0, level);
      renamed
          .get(level)
          .nodes()
          .forEach(
              slot -> {
                long identity = view.graph().identities().of(slot);
                if (known.containsKey(identity)
                    || edited.containsKey(identity)
                    || above.stream().anyMatch(ids -> ids.containsKey(slot))) return;
                moves.add(identity, new Former(nodes.id(slot), formerStanding(slot, former)));
              });
    }
    return moves.list();
  }

  /** The identities that edits have named. Some are no longer in the graph. */
  public LongStream edited() {
    return edited.keySet().longStream();
  }

  private Standing formerStanding(int slot, List<Long2LongMap> former) {
    LongList ids = new LongArrayList(former.size());
    for (int level = 0; level < former.size(); level++) {
      long id =
          former.get(level).getOrDefault(slot, view.ids(level).writtenId(view.ids(level).of(slot)));
      if (id == NO_ID) break;
      ids.add(id);
    }
    return Standing.of(
        ids.toLongArray(), view.graph().tenants().keyOf(slot), view.graph().isCounted(slot));
  }

  public Revisions revisions() {
    return revisions;
  }

  private LongStream ids(IntList some) {
    return some.intStream().filter(nodes::exists).mapToLong(nodes::id);
  }
}
