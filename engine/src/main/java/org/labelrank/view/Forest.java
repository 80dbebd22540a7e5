package org.labelrank.view;

import java.util.stream.IntStream;

/** Tells which links a drawing needs to stay connected. */
final class Forest {
  private final int[] parents;

  Forest(int places) {
    parents = IntStream.range(0, places).toArray();
  }

  /** Returns whether the link's ends were apart. */
  boolean join(Drawing.Link link) {
    int a = root(link.from());
    int b = root(link.to());
    parents[a] = b;
    return a != b;
  }

  private int root(int place) {
    while (parents[place] != place) {
      parents[place] = parents[parents[place]];
      place = parents[place];
    }
    return place;
  }
}
