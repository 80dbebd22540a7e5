package org.labelrank.journal;

/** Until it is closed, even a small model has many segments, and often a new checkpoint. */
public record SmallSegments(int usual) implements AutoCloseable {
  public static SmallSegments begin() {
    SmallSegments small = new SmallSegments(Appender.full);
    Appender.full = 256;
    return small;
  }

  @Override
  public void close() {
    Appender.full = usual;
  }
}
