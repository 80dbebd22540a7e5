package org.labelrank.graph;

import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/**
 * One value for each node, in the narrowest array that holds all of them exactly. Most columns have
 * only flags or small numbers, and then take one or four bytes a node.
 */
final class Column {
  private static final byte NO_BYTE = Byte.MIN_VALUE;
  private static final long NO_LONG = Long.MIN_VALUE;

  /** The first three hold doubles, and each gives way to the next. */
  private enum Form {
    BYTES(1),
    FLOATS(4),
    DOUBLES(8),
    LONGS(8),
    OBJECTS(4);

    final int bytes;

    Form(int bytes) {
      this.bytes = bytes;
    }

    static Form of(Object value) {
      if (value instanceof Long whole) return whole == NO_LONG ? OBJECTS : LONGS;
      if (!(value instanceof Double boxed)) return OBJECTS;
      double real = boxed;
      if (Double.compare((byte) real, real) == 0 && (byte) real != NO_BYTE) return BYTES;
      return (float) real == real ? FLOATS : DOUBLES;
    }

    Form with(Form other) {
      if (other == this) return this;
      if (compareTo(DOUBLES) > 0 || other.compareTo(DOUBLES) > 0) return OBJECTS;
      return compareTo(other) > 0 ? this : other;
    }
  }

  /** Null until there is a value. */
  private @Nullable Form form;

  private Object array = new byte[0];
  private int length;
  private long objectBytes;

  @Nullable Object get(int node) {
    if (node >= length) return null;
    if (array instanceof Object[] objects) return objects[node];
    if (array instanceof long[] longs) return longs[node] == NO_LONG ? null : longs[node];
    double real = number(node);
    return Double.isNaN(real) ? null : real;
  }

  /** NaN unless the value is a double. */
  double number(int node) {
    if (node >= length) return Double.NaN;
    if (array instanceof byte[] bytes) return bytes[node] == NO_BYTE ? Double.NaN : bytes[node];
    if (array instanceof float[] floats) return floats[node];
    if (array instanceof double[] doubles) return doubles[node];
    return get(node) instanceof Double real ? real : Double.NaN;
  }

  /** {@code nodes} is how many nodes to make room for, if there is none. */
  void set(int node, @Nullable Object value, int nodes) {
    if (value == null && node >= length) return;
    if (value != null) {
      Form needed = form == null ? Form.of(value) : form.with(Form.of(value));
      if (needed != form || node >= length)
        rebuild(needed, node < length ? length : node < nodes ? nodes : Capacity.above(node));
    }
    put(node, value);
  }

  private void rebuild(Form next, int capacity) {
    Column old = new Column();
    old.array = array;
    old.length = length;
    array =
        switch (next) {
          case BYTES -> new byte[capacity];
          case FLOATS -> new float[capacity];
          case DOUBLES -> new double[capacity];
          case LONGS -> new long[capacity];
          case OBJECTS -> new Object[capacity];
        };
    length = capacity;
    int copied = next == form ? old.length : 0;
    if (copied > 0) System.arraycopy(old.array, 0, array, 0, copied);
    form = next;
    for (int node = copied; node < capacity; node++) put(node, old.get(node));
  }

  private void put(int node, @Nullable Object value) {
    double real = value instanceof Double given ? given : Double.NaN;
    if (array instanceof byte[] bytes) bytes[node] = value == null ? NO_BYTE : (byte) real;
    else if (array instanceof float[] floats) floats[node] = (float) real;
    else if (array instanceof double[] doubles) doubles[node] = real;
    else if (array instanceof long[] longs)
      longs[node] = value instanceof Long whole ? whole : NO_LONG;
    else putObject((@Nullable Object[]) array, node, value);
  }

  private void putObject(@Nullable Object[] objects, int node, @Nullable Object value) {
    objectBytes += bytesOf(value) - bytesOf(objects[node]);
    objects[node] = value;
  }

  /** Nodes share their texts, so those count where they are tallied. */
  private static int bytesOf(@Nullable Object value) {
    if (value == null || value instanceof String || value instanceof Boolean) return 0;
    return value instanceof ZonedDateTime ? 96 : value instanceof LocalDateTime ? 72 : 24;
  }

  long bytes() {
    return form == null ? 0 : (long) form.bytes * length + objectBytes;
  }
}
