package org.labelrank.scope;

import java.util.function.LongSupplier;

/** The time that windows go by. */
public final class WindowClock {
  private static volatile LongSupplier source = System::currentTimeMillis;

  private WindowClock() {}

  public static long millis() {
    return source.getAsLong();
  }

  /** For tests: replaces the clock in this JVM. */
  public static void set(LongSupplier millis) {
    source = millis;
  }
}
