package org.labelrank.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;

/** Writes the primitives of the stored format. */
final class ByteWriter {
  // A ByteArrayOutputStream would take a lock for each byte.
  private byte[] bytes = new byte[256];
  private int size;

  /** Zigzag, then seven bits a byte, low bits first. */
  ByteWriter number(long value) {
    long bits = (value << 1) ^ (value >> 63);
    makeRoom(10);
    for (; (bits & ~0x7FL) != 0; bits >>>= 7) bytes[size++] = (byte) (bits | 0x80);
    bytes[size++] = (byte) bits;
    return this;
  }

  /** Each as its difference from the one before, so that near numbers take a byte. */
  ByteWriter numbers(long[] values) {
    number(values.length);
    for (int i = 0; i < values.length; i++) number(values[i] - (i == 0 ? 0 : values[i - 1]));
    return this;
  }

  ByteWriter flag(boolean value) {
    return number(value ? 1 : 0);
  }

  ByteWriter real(double value) {
    return number(Double.doubleToLongBits(value));
  }

  ByteWriter text(String value) {
    byte[] encoded = value.getBytes(UTF_8);
    return number(encoded.length).raw(encoded);
  }

  <T> ByteWriter list(Collection<T> items, Consumer<T> item) {
    number(items.size());
    items.forEach(item);
    return this;
  }

  ByteWriter raw(byte[] more) {
    makeRoom(more.length);
    System.arraycopy(more, 0, bytes, size, more.length);
    size += more.length;
    return this;
  }

  int size() {
    return size;
  }

  byte[] bytes() {
    return Arrays.copyOf(bytes, size);
  }

  private void makeRoom(int more) {
    if (size + more > bytes.length)
      bytes = Arrays.copyOf(bytes, Math.max(size + more, bytes.length + bytes.length / 2));
  }
}
