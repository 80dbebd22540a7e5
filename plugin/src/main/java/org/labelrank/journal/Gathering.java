package org.labelrank.journal;

import java.util.List;

/**
 * Chooses the neighbouring segments that are worth writing as one. Before the checkpoint, only the
 * changes, and the moves that have not reached their nodes, are written.
 */
public enum Gathering {
  /** While records come, each is gathered once. */
  BUSY(32),
  /** At rest, a few segments of each order of size stay. */
  AT_REST(3),
  /** After a detect, nothing stays apart that fits together. */
  THOROUGH(1);

  private static final int MAX_SEGMENTS = 128;

  /** What a node costs beside its items, in bytes. */
  private static final int NODE_BYTES = 32;

  /** A run must be so many times as long as its longest segment, which bounds the rewriting. */
  private final int growth;

  Gathering(int growth) {
    this.growth = growth;
  }

  /**
   * Empty if there are none.
   *
   * @param checkpoint the position that the checkpoint follows
   * @param written the moves before this position have reached their nodes
   * @param full a segment is full with so many bytes
   */
  List<Segment> choose(List<Segment> all, long checkpoint, long written, int full) {
    int old = all.size();
    while (old > 0 && all.get(old - 1).place().after() >= checkpoint) old--;
    List<Segment> run = outdated(all.subList(0, old), written, full);
    if (run.isEmpty()) run = small(all.subList(old, all.size()), full);
    return run.isEmpty() && this != BUSY ? small(all.subList(0, old), full) : run;
  }

  private static boolean isLean(Place place, long written) {
    return place.moves() == place.length()
        && (place.moves() == 0 || place.last() > place.before() || place.through() >= written);
  }

  /** The first that hold more than is needed. */
  private static List<Segment> outdated(List<Segment> old, long written, int full) {
    int from = 0;
    while (from < old.size() && isLean(old.get(from).place(), written)) from++;
    int to = from;
    for (long kept = 0, deleted = 0; to < Math.min(old.size(), from + MAX_SEGMENTS); to++) {
      kept += old.get(to).place().moves();
      deleted += old.get(to).place().length();
      if (to > from && (kept > full || deleted > 4L * full)) break;
    }
    return old.subList(from, to);
  }

  private List<Segment> small(List<Segment> some, int full) {
    for (int to = some.size(); to > 1 && (this != BUSY || to == some.size()); to--) {
      int best = to;
      long total = 0;
      long longest = 0;
      for (int from = to - 1; from >= Math.max(0, to - MAX_SEGMENTS); from--) {
        long length = some.get(from).place().length() + (long) NODE_BYTES;
        total += length;
        longest = Math.max(longest, length);
        if (total > full) break;
        if (total >= growth * longest) best = from;
      }
      if (to - best > 1) return some.subList(best, to);
    }
    return List.of();
  }
}
