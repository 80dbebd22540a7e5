package org.labelrank.journal;

import java.util.List;

/**
 * The counters of a log of moves. Sequences number the changes that users see, and positions number
 * the batches.
 *
 * @param floor the changes after this sequence are retained
 * @param last the latest sequence
 * @param firstVersion the log has no change of this version or an earlier one
 * @param origin a batch before this position is left from an earlier log
 * @param next the position of the next batch
 * @param base where the latest restatement starts, or {@link #NO_BASE}
 * @param sinceBase how many nodes have moved since that restatement
 * @param written the moves before this position have reached their nodes
 */
public record LogHead(
    long floor,
    long last,
    long firstVersion,
    long origin,
    long next,
    long base,
    long sinceBase,
    long written) {
  static final long NO_BASE = -1;

  /** Of an empty log whose first change follows this sequence. */
  static LogHead at(long sequence, long version) {
    return new LogHead(sequence, sequence, version, sequence, sequence, NO_BASE, 0, sequence);
  }

  /** Whether the log tells where every node stands. */
  public boolean hasBase() {
    return base != NO_BASE;
  }

  /** The first position that a load must read. */
  public long neededFrom() {
    return hasBase() ? Math.min(base, written) : written;
  }

  /** With the batches of one version, or of one restatement, added. */
  LogHead after(List<MoveBatch> batches) {
    MoveBatch end = batches.get(batches.size() - 1);
    long moved = batches.stream().mapToLong(batch -> MoveBatch.countNodes(batch.moves())).sum();
    return new LogHead(
        floor,
        end.last(),
        firstVersion,
        origin,
        end.position() + 1,
        end.restates() ? next : base,
        end.restates() ? 0 : sinceBase + moved,
        written);
  }

  LogHead keeping(long changes) {
    return new LogHead(
        Math.max(floor, last - changes),
        last,
        firstVersion,
        origin,
        next,
        base,
        sinceBase,
        written);
  }

  LogHead allWritten() {
    return new LogHead(floor, last, firstVersion, origin, next, base, sinceBase, next);
  }

  /** For a log that has lost all that came before this position and sequence. */
  LogHead from(long position, long sequence, long version) {
    return new LogHead(
        Math.max(floor, sequence),
        last,
        version,
        position,
        next,
        base < position ? NO_BASE : base,
        sinceBase,
        Math.max(written, position));
  }

  void write(ByteWriter out) {
    out.numbers(new long[] {floor, last, origin, next, written, base})
        .number(firstVersion)
        .number(sinceBase);
  }

  static LogHead read(ByteReader in) {
    long[] near = in.numbers();
    return new LogHead(
        near[0], near[1], in.number(), near[2], near[3], near[5], in.number(), near[4]);
  }
}
