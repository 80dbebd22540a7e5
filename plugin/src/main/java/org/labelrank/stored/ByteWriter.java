package org.labelrank.stored;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Collection;
import java.util.function.Consumer;

/** Writes the primitives of the stored format. */
final class ByteWriter {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  /** Zigzag, then seven bits a byte, low bits first. */
  ByteWriter number(long value) {
    long bits = (value << 1) ^ (value >> 63);
    for (; (bits & ~0x7FL) != 0; bits >>>= 7) out.write((int) (bits | 0x80));
    out.write((int) bits);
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
    byte[] bytes = value.getBytes(UTF_8);
    return number(bytes.length).raw(bytes);
  }

  <T> ByteWriter list(Collection<T> items, Consumer<T> item) {
    number(items.size());
    items.forEach(item);
    return this;
  }

  ByteWriter raw(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  int size() {
    return out.size();
  }

  byte[] bytes() {
    return out.toByteArray();
  }
}
