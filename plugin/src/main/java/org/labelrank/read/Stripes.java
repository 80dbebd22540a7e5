package org.labelrank.read;

import it.unimi.dsi.fastutil.HashCommon;

/**
 * Shares a scan among threads. The public API has no partial scan, so each part passes over all
 * ids, and reads the entities of its own stripes.
 */
final class Stripes {
  private static final int SHIFT = 13;

  private Stripes() {}

  static int parts(long entities, int threads) {
    return (int) Math.min(threads, 1 + (entities >> SHIFT));
  }

  static long of(long id) {
    return id >>> SHIFT;
  }

  /** Scrambled, since ids may be huge and lie at any stride. */
  static int part(long id, int parts) {
    return (int) (((HashCommon.mix(of(id)) >>> 32) * parts) >>> 32);
  }
}
