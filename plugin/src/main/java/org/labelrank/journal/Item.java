package org.labelrank.journal;

import java.util.List;
import java.util.function.BiConsumer;

/**
 * The kinds of thing that a record consists of. Each is stored as its kind's number, its length and
 * its bytes. A further kind goes at the end.
 */
enum Item {
  /** A {@link MoveBatch}. Only these outlast the next checkpoint. */
  MOVES,
  /** The {@link Totals} and the floor, which end a record. */
  END,
  /** The start of the next item, which is too long for one segment. */
  PART,

  // The others are lists. Each starts with a level, or says which of several lists it is.
  RETIRED,
  ROWS,
  EVENTS,
  HISTORY,
  MARKS,
  ALERTS,
  ENDS,
  OWNERSHIP,
  JUMPS,
  // Only a checkpoint has these.
  STANDINGS,
  DELETIONS,
  KEYS;

  private static final List<Item> BY_NUMBER = List.of(values());

  void write(ByteWriter out, byte[] content) {
    out.number(BY_NUMBER.indexOf(this)).number(content.length).raw(content);
  }

  /** Passes items on whole, where they come in parts. */
  static BiConsumer<Item, byte[]> joining(BiConsumer<Item, ByteReader> action) {
    ByteWriter parts = new ByteWriter();
    return (item, content) -> {
      parts.raw(content);
      if (item != PART) action.accept(item, new ByteReader(parts.take()));
    };
  }

  static void forEach(byte[] items, BiConsumer<Item, byte[]> action) {
    for (ByteReader in = new ByteReader(items); in.hasMore(); )
      action.accept(BY_NUMBER.get(in.integer()), in.bytes());
  }
}
