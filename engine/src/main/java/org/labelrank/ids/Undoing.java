package org.labelrank.ids;

import static java.util.Objects.requireNonNull;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Comparator;
import org.labelrank.api.End;
import org.labelrank.api.Survivor;
import org.labelrank.partition.Partition;

/**
 * Finds the merges that one level's update has undone, by their witnesses. The id that survived
 * stays with the side that brought it, and the id that ended can come back. Communities are
 * numbered as in the {@link Succession}.
 */
public final class Undoing {
  /** A few witnesses that leave a large side are not that side. */
  private static final int LEAST_SHARE = 16;

  private final Succession succession;
  private final Partition partition;
  private final Fates fates;
  private final Merges merges;
  private final int level;
  private final Survivor survivor;

  /** By new community: the merge of the ended id that has the best claim to it, or NONE. */
  private final Int2IntMap claims = new Int2IntOpenHashMap(0);

  public Undoing(Succession succession, Fates fates, int level, Survivor survivor) {
    this.succession = succession;
    this.fates = fates;
    this.level = level;
    this.survivor = survivor;
    partition = succession.partition();
    merges = fates.merges;
  }

  /** Has each divided community's id follow its witnesses, if the largest part is an ended id's. */
  public void leadSurvivors() {
    IntSet divided = new IntLinkedOpenHashSet(0);
    succession.forLeavers(
        node -> {
          int old = succession.placeOf(partition.origin(node));
          merges.forIdsWitnessedBy(
              node,
              level,
              id -> {
                if (id == succession.oldId(old)) divided.add(old);
              });
        });
    divided.forEach(this::lead);
  }

  private void lead(int old) {
    int core = merges.core(succession.oldId(old), level, partition);
    int t = core == NONE ? NONE : succession.placeOf(merges.majority(core, partition));
    if (t == NONE || (long) LEAST_SHARE * succession.shared(old, t) < merges.size(core)) return;
    int largest = succession.successor(old);
    if (succession.shattered(old)
        || (t != largest && yields(largest, core, succession.majorityFrom(t) != old)))
      succession.lead(old, t);
  }

  /**
   * One node that joins another community takes an id along only from what is really the other
   * side.
   */
  private boolean yields(int largest, int core, boolean joinsAnother) {
    int merge = claim(largest);
    return merge != NONE
        && (!joinsAnother
            || merges.size(core) >= Succession.NOTABLE
            || succession.counted(largest) <= 2L * merges.size(Merges.absorbed(merge)));
  }

  /** Gives each community that has no id yet the one that has the best claim to it. */
  public void bringBack() {
    for (int t = 0; t < succession.count(); t++) {
      int merge = succession.isUnnamed(t) ? claim(t) : NONE;
      if (merge == NONE) continue;
      End end = requireNonNull(fates.revive(merges.id(Merges.absorbed(merge))));
      succession.revive(
          t,
          end.absorbed().id(),
          end,
          end.turnover() + (long) Math.abs(succession.size(t) - end.absorbed().size()));
    }
  }

  private int claim(int t) {
    return claims.computeIfAbsent(t, (int first) -> bestClaim(t));
  }

  private int bestClaim(int t) {
    LongSet ids = new LongOpenHashSet(0);
    partition.forMembers(
        succession.community(t), node -> merges.forIdsWitnessedBy(node, level, ids::add));
    ids.removeIf(
        id ->
            succession.holderOf(id) != NONE
                || !merges.canBeUndone(merges.latest(id))
                || !belongsTo(id, t));
    return ids.longStream()
        .filter(id -> !wentIntoOneOf(id, ids))
        .mapToInt(merges::latest)
        .boxed()
        .min(
            // A side that is the whole community again has the best claim.
            Comparator.comparing(
                    (Integer merge) -> merges.size(Merges.absorbed(merge)) != succession.size(t))
                .thenComparingLong(
                    merge -> survivor == Survivor.OLDEST ? merges.get(merge).created() : 0)
                .thenComparingInt(merge -> -merges.size(Merges.absorbed(merge)))
                .thenComparingLong(merge -> merges.id(Merges.absorbed(merge))))
        .orElse(NONE);
  }

  /** Such a merge still stands, since both its sides are in the same community. */
  private boolean wentIntoOneOf(long id, LongSet others) {
    for (int merge = merges.latest(id), earlier = NONE; merge > earlier && merges.isOpen(merge); ) {
      long into = merges.id(Merges.survivor(merge));
      if (others.contains(into)) return true;
      earlier = merge;
      merge = merges.latest(into);
    }
    return false;
  }

  private boolean belongsTo(long id, int t) {
    int core = merges.core(id, level, partition);
    return core != NONE
        && merges.majority(core, partition) == succession.community(t)
        && (long) LEAST_SHARE * succession.size(t) >= merges.size(core);
  }
}
