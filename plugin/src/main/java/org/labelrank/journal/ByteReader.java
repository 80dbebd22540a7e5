package org.labelrank.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** Reads what {@link ByteWriter} wrote. Throws an unchecked exception on anything else. */
public final class ByteReader {
  private final ByteBuffer in;
  private final long[] latest = new long[ByteWriter.FIELDS];

  public ByteReader(byte[] bytes) {
    in = ByteBuffer.wrap(bytes);
  }

  public boolean hasMore() {
    return in.hasRemaining();
  }

  public byte[] rest() {
    return Arrays.copyOfRange(in.array(), in.position(), in.limit());
  }

  public long number() {
    long bits = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      bits |= (long) (next & 0x7F) << shift;
      if (next >= 0) return (bits >>> 1) ^ -(bits & 1);
    }
  }

  /** A count, and then each as its difference from the one before. */
  public long[] numbers() {
    long[] values = new long[count()];
    for (int i = 0; i < values.length; i++) values[i] = number() + (i == 0 ? 0 : values[i - 1]);
    return values;
  }

  long delta(int field) {
    latest[field] += number();
    return latest[field];
  }

  public int integer() {
    return Math.toIntExact(number());
  }

  /** A count of things that follow, and so no more than the bytes that do. */
  public int count() {
    int count = integer();
    return Objects.checkIndex(count, in.remaining() + 1);
  }

  public boolean flag() {
    return number() != 0;
  }

  public double real() {
    return Double.longBitsToDouble(number());
  }

  /** A count, and so many bytes. */
  byte[] bytes() {
    byte[] bytes = new byte[count()];
    in.get(bytes);
    return bytes;
  }

  public String text() {
    return new String(bytes(), UTF_8);
  }

  public <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (int left = count(); left > 0; left--) items.add(item.get());
    return items;
  }
}
