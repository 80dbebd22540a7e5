package org.labelrank.journal;

import java.nio.BufferUnderflowException;
import java.time.DateTimeException;
import java.util.Objects;
import java.util.function.Supplier;
import org.labelrank.options.Refusal;

/** A stored model that this release cannot use. It is left as it is. */
public final class Unreadable extends Refusal {
  private final boolean newer;

  private Unreadable(String message, boolean newer) {
    super(message);
    this.newer = newer;
  }

  public static Unreadable damaged(String name, String reason) {
    return new Unreadable(
        "The stored model '"
            + name
            + "' is damaged: "
            + reason
            + ". It is left untouched. Restore it, or drop it and detect again with a seedProperty for each level to keep the ids.",
        false);
  }

  public static Unreadable corrupt(String name, String label) {
    return damaged(name, "the data of its " + label + " node fails its checksum");
  }

  /** Runs a reading that throws any unchecked exception on unsound bytes. */
  public static <T> T unlessSound(String name, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (IllegalArgumentException
        | IndexOutOfBoundsException
        | BufferUnderflowException
        | ArithmeticException
        | ClassCastException
        | NullPointerException
        | DateTimeException
        | Refusal e) {
      throw e instanceof Unreadable known
          ? known
          : damaged(name, Objects.requireNonNullElse(e.getMessage(), "its data ends early"));
    }
  }

  public static Unreadable newer(String name, long format) {
    return new Unreadable(
        "The stored model '"
            + name
            + "' has format "
            + format
            + ", and this release reads up to format "
            + ModelNodes.FORMAT
            + ". It is left untouched. Install a newer LabelRank, or drop the model.",
        true);
  }

  public boolean isNewer() {
    return newer;
  }
}
