package org.labelrank.drawings;

import java.util.Arrays;

/**
 * Tells which texts Neo4j Browser shows whole in a node's circle. It breaks lines at spaces, and
 * cuts off what is left.
 */
final class Circle {
  private static final int MAX_CHARACTERS = 19;

  /** In pixels: by how many lines a text has, the width of each. */
  private static final int[][] LINES = {{50}, {48, 40}, {45, 50, 30}};

  /**
   * Fonts differ, and a narrower one can lose a word too: Browser takes no layout with an empty
   * line.
   */
  private static final double[] SCALES = {1, 0.96, 0.92, 0.88, 0.84};

  private Circle() {}

  static boolean fits(String text) {
    String[] words = text.split(" ", -1);
    return text.length() <= MAX_CHARACTERS
        && Arrays.stream(SCALES)
            .allMatch(scale -> Arrays.stream(LINES).anyMatch(lines -> fits(words, lines, scale)));
  }

  private static boolean fits(String[] words, int[] lines, double scale) {
    int next = 0;
    for (int line : lines) {
      int first = next;
      for (double room = line / scale; next < words.length && width(words[next] + " ") < room; )
        room -= width(words[next++] + " ");
      if (next == first) return false;
    }
    return next == words.length;
  }

  /** At ten pixels, in DejaVu Sans. Other systems' sans-serif fonts are narrower. */
  private static double width(String text) {
    return text.chars()
        .mapToDouble(
            c ->
                "ijl'".indexOf(c) >= 0
                    ? 2.8
                    : " .,:IJ".indexOf(c) >= 0
                        ? 3.3
                        : "frt-".indexOf(c) >= 0
                            ? 4
                            : "cszvxyk".indexOf(c) >= 0
                                ? 5.8
                                : "w#×MDGOQ".indexOf(c) >= 0
                                    ? 8.4
                                    : "mW@%…".indexOf(c) >= 0 || c > 0x2000
                                        ? 10
                                        : Character.isUpperCase(c) ? 7.2 : 6.4)
        .sum();
  }
}
