package org.labelrank.cycle;

/**
 * The rows of {@link Rank}: for each node three labels, most probable first, and their shares in
 * ten bits each. Ranking waits mostly for memory, and such a row lies within one cache line. An
 * unused place repeats the first label with share 0, so that readers need no branch.
 */
record ShortRows(int[] cells) {
  static final int WIDTH = 3;

  /** The share that stands for probability 1. */
  static final int CERTAIN = 1023;

  private static final int BITS = 10;
  private static final int CELLS = WIDTH + 1;

  ShortRows(int count) {
    this(new int[count * CELLS]);
  }

  int label(int row, int place) {
    return cells[row * CELLS + place];
  }

  int share(int row, int place) {
    return (cells[row * CELLS + WIDTH] >>> (BITS * place)) & CERTAIN;
  }

  void setCertain(int row, int label) {
    for (int i = 0; i < WIDTH; i++) cells[row * CELLS + i] = label;
    cells[row * CELLS + WIDTH] = CERTAIN;
  }

  void set(int row, int[] labels, double[] probabilities, int size) {
    int shares = 0;
    for (int i = 0; i < WIDTH; i++) {
      cells[row * CELLS + i] = labels[i < size ? i : 0];
      if (i < size) shares |= (int) (probabilities[i] * CERTAIN + 0.5) << (BITS * i);
    }
    cells[row * CELLS + WIDTH] = shares;
  }

  void copy(int row, ShortRows source, int sourceRow, int count) {
    System.arraycopy(source.cells, sourceRow * CELLS, cells, row * CELLS, count * CELLS);
  }

  /** The L1 distance between a row and a normalised one. */
  double distance(int row, int[] labels, double[] probabilities, int size) {
    double common = 0;
    for (int k = 0; k < size; k++) {
      int share = 0;
      for (int i = 0; i < WIDTH; i++) share += label(row, i) == labels[k] ? share(row, i) : 0;
      common += Math.min(share, (int) (probabilities[k] * CERTAIN + 0.5));
    }
    return 2 * (1 - common / CERTAIN);
  }
}
