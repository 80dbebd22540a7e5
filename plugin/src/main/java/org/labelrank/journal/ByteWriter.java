package org.labelrank.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;

/** Writes the primitives of the stored format. */
public final class ByteWriter {
  /** How many fields {@link #delta} tells apart. */
  static final int FIELDS = 8;

  // A ByteArrayOutputStream would take a lock for each byte.
  private byte[] bytes = new byte[256];
  private int size;
  private final long[] latest = new long[FIELDS];

  /** Zigzag, then seven bits a byte, low bits first. */
  public ByteWriter number(long value) {
    long bits = (value << 1) ^ (value >> 63);
    makeRoom(10);
    for (; (bits & ~0x7FL) != 0; bits >>>= 7) bytes[size++] = (byte) (bits | 0x80);
    bytes[size++] = (byte) bits;
    return this;
  }

  /** As its difference from the last value of that field. */
  ByteWriter delta(int field, long value) {
    long difference = value - latest[field];
    latest[field] = value;
    return number(difference);
  }

  public ByteWriter flag(boolean value) {
    return number(value ? 1 : 0);
  }

  public ByteWriter real(double value) {
    return number(Double.doubleToLongBits(value));
  }

  public ByteWriter text(String value) {
    byte[] encoded = value.getBytes(UTF_8);
    return number(encoded.length).raw(encoded);
  }

  public <T> ByteWriter list(Collection<T> items, Consumer<T> item) {
    number(items.size());
    items.forEach(item);
    return this;
  }

  public ByteWriter raw(byte[] more) {
    makeRoom(more.length);
    System.arraycopy(more, 0, bytes, size, more.length);
    size += more.length;
    return this;
  }

  public int size() {
    return size;
  }

  public byte[] bytes() {
    return Arrays.copyOf(bytes, size);
  }

  /** Returns the bytes, and starts anew. */
  byte[] take() {
    byte[] taken = bytes();
    clear();
    return taken;
  }

  ByteWriter clear() {
    size = 0;
    Arrays.fill(latest, 0);
    return this;
  }

  private void makeRoom(int more) {
    if (size + more > bytes.length)
      bytes = Arrays.copyOf(bytes, Math.max(size + more, bytes.length + bytes.length / 2));
  }
}
