package org.labelrank.journal;

import org.labelrank.config.Header;

/**
 * Which changes a journal lists, and what users call them and its alerts.
 *
 * @param last the number of the latest change
 */
public record Numbering(Floor floor, long last, Cursors changes, Cursors alerts) {
  public static final Numbering NONE = new Numbering(Floor.NONE, 0, Cursors.PLAIN, Cursors.PLAIN);

  /** Cursors start at the model's creation in microseconds, above those of any model before it. */
  public static Numbering of(Header header) {
    Cursors first = Cursors.startingAt(0, 1000 * header.createdAt());
    return new Numbering(Floor.NONE, 0, first, first);
  }

  public long firstChange() {
    return changes.cursorOf(floor.number());
  }

  public long lastChange() {
    return changes.cursorOf(last);
  }

  Numbering from(Floor higher) {
    return new Numbering(higher, last, changes, alerts);
  }
}
