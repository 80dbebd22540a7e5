package org.labelrank.ids;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.labelrank.partition.SharedMembers;

/**
 * Gives each seed to at most one community, so that the most nodes keep theirs, and among such
 * choices the most seeds last. This is the Hungarian method on a sparse graph: seeds join one at a
 * time, along the cheapest augmenting path. Deterministic.
 */
final class SeedMatching {
  private final SharedMembers shared;
  private final int count;
  private final Int2ObjectLinkedOpenHashMap<LongList> pairsOf = new Int2ObjectLinkedOpenHashMap<>();

  // A place is a community or, from `count` on, one seed's own way of going unused.
  private final int[] holder;
  private final long[] price;
  private final int[] placeOf;
  private final long[] gainOf;

  private record Offer(long loss, int place, int seed, long gain) {}

  /** Seeds and communities are numbers below {@code count}. */
  SeedMatching(SharedMembers shared, long[] pairs, int count) {
    this.shared = shared;
    this.count = count;
    holder = new int[2 * count];
    Arrays.fill(holder, NONE);
    price = new long[2 * count];
    placeOf = new int[count];
    gainOf = new long[count];
    for (long pair : pairs)
      pairsOf.computeIfAbsent(SharedMembers.from(pair), seed -> new LongArrayList(1)).add(pair);
    pairsOf.keySet().forEach(this::join);
  }

  /** The community's seed, or NONE. */
  int seedOf(int community) {
    return holder[community];
  }

  private void join(int first) {
    // A free place goes first among equals, which ends the search early.
    PriorityQueue<Offer> offers =
        new PriorityQueue<>(
            Comparator.comparingLong(Offer::loss)
                .thenComparing(offer -> holder[offer.place] != NONE)
                .thenComparingInt(Offer::place));
    Int2ObjectOpenHashMap<Offer> reached = new Int2ObjectOpenHashMap<>();
    offer(first, 0, offers);
    Offer last;
    while (true) {
      last = offers.remove();
      if (reached.putIfAbsent(last.place, last) != null) continue;
      int displaced = holder[last.place];
      if (displaced == NONE) break;
      offer(displaced, last.loss + gainOf[displaced] - price[last.place], offers);
    }
    for (Offer each : reached.values()) price[each.place] += last.loss - each.loss;
    for (Offer step = last; ; ) {
      int vacated = placeOf[step.seed];
      holder[step.place] = step.seed;
      placeOf[step.seed] = step.place;
      gainOf[step.seed] = step.gain;
      if (step.seed == first) return;
      step = reached.get(vacated);
    }
  }

  private void offer(int seed, long loss, PriorityQueue<Offer> offers) {
    offers.add(new Offer(loss + price[count + seed], count + seed, seed, 0));
    for (long pair : pairsOf.get(seed)) {
      long gain = shared.count(pair) * (count + 1L) + 1;
      offers.add(
          new Offer(
              loss - gain + price[SharedMembers.to(pair)], SharedMembers.to(pair), seed, gain));
    }
  }
}
