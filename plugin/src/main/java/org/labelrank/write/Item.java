package org.labelrank.write;

/**
 * One kind of thing that a model keeps in the database. A key only says where to look, so a write
 * that comes twice, late, or after an id was reused does no harm.
 *
 * @param <T> a transaction
 */
public interface Item<T> {
  /** In place of a count: another transaction holds something that the write needs. */
  int HELD = -1;

  /** Compares what is stored with what the model wants now, and returns how much it changed. */
  int write(T tx, long key);

  /** Whether several threads may write it at once. */
  default boolean isThreadSafe() {
    return false;
  }

  /** How many keys a transaction takes that has only this kind. */
  default int batchSize() {
    return Scheduler.BATCH;
  }
}
