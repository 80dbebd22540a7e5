package org.labelrank.model;

import java.util.OptionalLong;
import java.util.function.LongSupplier;

/** Decides when a model is saved. One thread uses it. */
final class SavePolicy {
  /**
   * How long changes that nothing waits for stay unsaved. They move no node, so a restart only
   * rereads what differs.
   */
  static final long DELAY_NANOS = 2_000_000_000;

  static final long LAST_RETRY_NANOS = 250_000_000;

  private static final long FIRST_RETRY_NANOS = 4_000_000;

  private final LongSupplier clock;
  private OptionalLong saveAt = OptionalLong.empty();

  /** While another transaction holds the model's own nodes: how long the last wait for them was. */
  private long heldNanos;

  SavePolicy(LongSupplier nanoClock) {
    clock = nanoClock;
  }

  /**
   * Whether to save now, given that something is unsaved. {@code pressing} means that a write or a
   * caller waits for it.
   */
  boolean isDue(boolean pressing) {
    if (saveAt.isEmpty()) saveIn(DELAY_NANOS);
    return nanosUntilDue() == 0 || (pressing && !isHeld());
  }

  /** How long until a save is due, given that something is unsaved. */
  long nanosUntilDue() {
    return saveAt.isEmpty() ? 0 : Math.max(0, saveAt.getAsLong() - clock.getAsLong());
  }

  /** Whether a save has been put off. */
  boolean isPending() {
    return saveAt.isPresent();
  }

  /** Whether the last try found the model's nodes held. */
  boolean isHeld() {
    return heldNanos > 0;
  }

  /** Another transaction holds the model's nodes. Each try then waits twice as long. */
  void held() {
    heldNanos = Math.min(LAST_RETRY_NANOS, 2 * heldNanos + FIRST_RETRY_NANOS);
    saveIn(heldNanos);
  }

  /** Nothing is unsaved any longer. */
  void saved() {
    saveAt = OptionalLong.empty();
    heldNanos = 0;
  }

  private void saveIn(long nanos) {
    saveAt = OptionalLong.of(clock.getAsLong() + nanos);
  }
}
