package org.labelrank.memory;

import java.util.stream.IntStream;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.View;

/** Counts the memory of one model's updates before it is allocated. The factors are in bytes. */
public final class UpdateNeeds {
  /** Edits and new rows. */
  private static final long NOTE = 200;

  /** A new node's place in every array. */
  private static final long NODE = 300;

  /** A node in a move, and a community's move and row, on their way into a record. */
  private static final long MOVED = 64;

  private static final long REVISED = 400;

  private final String purpose;

  /** Up to so many nodes and link ends, the heap is known to have had room for growth. */
  private long checkedSize;

  public UpdateNeeds(String model) {
    purpose = "the growing model '" + model + "'";
  }

  /** For following so many notes, of which so many may be new nodes. */
  public static long toFollow(long notes, long nodes) {
    return NOTE * notes + NODE * nodes;
  }

  public static long toSave(Outcome outcome, int levels) {
    long moved =
        IntStream.range(0, levels).mapToLong(level -> outcome.renamed(level).count()).sum();
    return MOVED * moved
        + REVISED
            * (outcome.revisions().revised().size() + (long) outcome.revisions().ended().size());
  }

  /**
   * Refuses unless the model's arrays have room to grow. Each grows by an eighth, and exists twice
   * meanwhile. They fill at different moments, so it asks after every little growth.
   */
  public void checkGrowth(View view, long notes, long modelBytes) {
    long size = view.nodeCount() + view.linkEnds() + notes;
    if (size <= checkedSize) return;
    MemoryBudget.HEAP.requireRoom(modelBytes / 2, purpose);
    checkedSize = size + size / 32;
  }
}
