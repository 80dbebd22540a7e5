package org.labelrank.api;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.function.LongUnaryOperator;
import org.labelrank.graph.Identities;

/**
 * The end of an id, as it is stored.
 *
 * @param serial its place among all ends. A later one with the same replaces it
 * @param survivor the side that it merged into; its id is NO_ID if there is none
 * @param returned the id has come back since
 * @param strayed the survivor lacks a witness that may well be alive, since it has left or the
 *     survivor was new
 * @param created with the two after it, what the id's row had
 */
public record End(
    long serial,
    int level,
    Side absorbed,
    Side survivor,
    boolean returned,
    boolean strayed,
    long created,
    long createdAt,
    int turnover) {
  /** The serial of an end that follows all others. */
  public static final long NEXT = -1;

  /** One side of a merge, with how many nodes it brought, and the identities of a few of them. */
  public record Side(long id, int size, LongList witnesses) {
    private Side renaming(LongUnaryOperator identities) {
      return new Side(
          id,
          size,
          LongArrayList.toList(
              witnesses.longStream().map(identities).filter(now -> now != Identities.NOBODY)));
    }
  }

  /** Of which only the ids are known. */
  public static End of(long id, long into) {
    return new End(
        NEXT,
        0,
        new Side(id, 0, LongList.of()),
        new Side(into, 0, LongList.of()),
        false,
        false,
        0,
        0,
        0);
  }

  public End renaming(LongUnaryOperator identities) {
    return new End(
        serial,
        level,
        absorbed.renaming(identities),
        survivor.renaming(identities),
        returned,
        strayed,
        created,
        createdAt,
        turnover);
  }

  /** At another level. If that is negative, its own is gone, and its witnesses tell nothing. */
  public End at(int other) {
    return other < 0
        ? renaming(any -> Identities.NOBODY).at(0)
        : new End(
            serial, other, absorbed, survivor, returned, strayed, created, createdAt, turnover);
  }
}
