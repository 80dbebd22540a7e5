package org.labelrank.repair;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;

/**
 * Gives some of the numbers below a bound another number. A repair looks up every neighbour here,
 * so it uses an array unless that would be nearly empty.
 */
public final class Numbering {
  /** Clearing so many cells takes about as long as the lookups for one entry save. */
  private static final int CELLS_PER_ENTRY = 512;

  /** Holds each number plus one, so that a new array needs no filling. */
  private final int[] cells;

  private final Int2IntOpenHashMap beyond = new Int2IntOpenHashMap();

  /** {@code expected} is about how many entries it will get. The bound may grow later. */
  public Numbering(int bound, int expected) {
    cells = new int[bound / CELLS_PER_ENTRY < expected ? bound : 0];
    beyond.defaultReturnValue(NONE);
  }

  public void put(int key, int number) {
    if (key < cells.length) cells[key] = number + 1;
    else beyond.put(key, number);
  }

  /** Or NONE. */
  public int get(int key) {
    return key < cells.length ? cells[key] - 1 : beyond.get(key);
  }
}
