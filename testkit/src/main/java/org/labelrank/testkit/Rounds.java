package org.labelrank.testkit;

/** How long a test goes on: briefly, unless {@code -Dfull=true} asks for the long form. */
public final class Rounds {
  private Rounds() {}

  public static int of(int brief, int full) {
    return Boolean.getBoolean("full") ? full : brief;
  }
}
