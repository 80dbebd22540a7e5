package org.labelrank.journal;

import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterators;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.engine.Move;
import org.labelrank.engine.Summary;
import org.labelrank.engine.View;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Transactions;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * A model's log of moves, as its nodes hold it and with the batches that wait for a save. It is
 * immutable, so a reader can go through one state while the updater makes the next.
 *
 * <p>The model node holds the head and the newest batches, the tail. A full tail moves to the
 * segments, which stay off the heap. Now and then the log restates where all nodes stand, so a load
 * needs only that restatement and the moves after it.
 */
public final class LogStore {
  private static final int FULL_TAIL = 1024;

  /** Keeps a transaction that deletes segments small. */
  static final int DELETIONS = 64;

  /** A restatement costs what the moves since the last one did, and is rarer in a tiny graph. */
  private static final int LEAST_BETWEEN_RESTATEMENTS = 1000;

  /** Part of the log is no longer in the database. */
  public static final class Gone extends RuntimeException {}

  /** With the unsaved batches. */
  private final LogHead head;

  private final @Nullable LogHead saved;
  private final List<LogSegment> segments;
  private final byte[] tail;
  private final List<MoveBatch> unsaved;

  private LogStore(
      LogHead head,
      @Nullable LogHead saved,
      List<LogSegment> segments,
      byte[] tail,
      List<MoveBatch> unsaved) {
    this.head = head;
    this.saved = saved;
    this.segments = segments;
    this.tail = tail;
    this.unsaved = unsaved;
  }

  /**
   * Sequences start at the model's creation in microseconds, above those of any model before it.
   */
  public static LogStore empty(long createdAtMillis, long version) {
    return new LogStore(
        LogHead.at(1000 * createdAtMillis, version), null, List.of(), new byte[0], List.of());
  }

  /** Reads the head and finds the segments. A log that was copied or damaged starts anew. */
  static LogStore read(Transaction tx, Node model, Header header, long version) {
    LogStore none = empty(header.createdAt(), version);
    if (ModelNodes.format(model) < 4) return none;
    List<LogSegment> segments = LogSegment.findAll(tx, header.definition().name());
    try {
      ByteReader in = new ByteReader(ModelNodes.data(model, OwnNames.LOG));
      // Element ids name the database. Where the model's differs, so do those in the log.
      boolean atHome = in.integer() == model.getElementId().hashCode();
      LogHead head = LogHead.read(in);
      LogStore log = new LogStore(head, head, segments, in.rest(), List.of());
      return atHome ? log : log.anew(version);
    } catch (IllegalArgumentException
        | IndexOutOfBoundsException
        | BufferUnderflowException
        | ArithmeticException e) {
      return new LogStore(none.head, null, segments, none.tail, List.of()).anew(version);
    }
  }

  /** An empty log, which refuses every cursor of this one. */
  public LogStore anew(long version) {
    long start =
        Math.max(1000 * System.currentTimeMillis(), Math.max(head.last(), head.next()) + 1);
    return new LogStore(LogHead.at(start, version), null, segments, new byte[0], List.of());
  }

  /**
   * For a model whose nodes were deleted: what memory holds of the log, and nothing of it saved.
   */
  public LogStore withoutSegments(long version) {
    List<MoveBatch> left =
        Stream.concat(MoveBatch.readAll(tail).stream(), unsaved.stream()).toList();
    LogHead rest =
        left.isEmpty()
            ? head.from(head.next(), head.last(), version)
            : left.get(0).position() == head.origin()
                ? head
                : head.from(left.get(0).position(), left.get(0).before(), left.get(0).version());
    return new LogStore(rest, null, segments, new byte[0], left);
  }

  public boolean hasAllSegments(Transaction tx) {
    return current().stream().allMatch(segment -> segment.find(tx) != null);
  }

  public LogHead head() {
    return head;
  }

  /** What readers may see. */
  public LogHead savedHead() {
    return saved != null ? saved : LogHead.at(head.floor(), head.firstVersion());
  }

  /** The position of the oldest batch that it still has. */
  public long oldest() {
    return segments.isEmpty() ? head.origin() : Math.max(head.origin(), segments.get(0).position());
  }

  public List<MoveBatch> unsaved() {
    return unsaved;
  }

  public boolean hasUnsavedMoves() {
    return !unsaved.isEmpty();
  }

  public boolean needsSaving() {
    return !head.equals(saved) || isObsolete(segments, 0);
  }

  public LogStore with(List<Move> moves, Summary version) {
    return moves.isEmpty() ? this : with(moves, version, false);
  }

  /** With a restatement, if the log lacks one or a load would have many more moves to read. */
  public LogStore restatedIfDue(View view) {
    return head.hasBase()
            && head.sinceBase() <= Math.max(view.nodeCount(), LEAST_BETWEEN_RESTATEMENTS)
        ? this
        : with(view.standings(), view.summary(0), true);
  }

  private LogStore with(List<Move> moves, Summary version, boolean restates) {
    List<MoveBatch> batches =
        new MoveBatch(head.next(), head.last(), version.version(), version.time(), restates, moves)
            .divide();
    return new LogStore(
        head.after(batches),
        saved,
        segments,
        tail,
        Stream.concat(unsaved.stream(), batches.stream()).toList());
  }

  public LogStore keeping(long changes) {
    return new LogStore(head.keeping(changes), saved, segments, tail, unsaved);
  }

  /** Every move has reached its node. */
  public LogStore allWritten() {
    return new LogStore(head.allWritten(), saved, segments, tail, unsaved);
  }

  /**
   * Writes what is unsaved, and deletes some segments that nothing needs. The model node must be
   * locked.
   */
  public LogStore save(OwnTransaction own, ModelStore model) {
    if (!needsSaving()) return this;
    ByteWriter out = new ByteWriter().raw(tail);
    for (int i = 0; i < unsaved.size() && out.size() <= FULL_TAIL; i++) unsaved.get(i).write(out);
    boolean full = out.size() > FULL_TAIL;
    List<LogSegment> next = segments;
    if (full) {
      List<LogSegment> grown = new ArrayList<>(current());
      LogSegment.append(
          own,
          model.header().definition().name(),
          grown,
          Stream.concat(MoveBatch.readAll(tail).stream(), unsaved.stream()).toList());
      next =
          Stream.concat(segments.stream().filter(segment -> !isCurrent(segment)), grown.stream())
              .toList();
    }
    int deleted = 0;
    while (deleted < DELETIONS && isObsolete(next, deleted) && next.get(deleted).tryDelete(own))
      deleted++;
    byte[] rest = full ? new byte[0] : out.bytes();
    Node node = model.node(own.tx());
    ByteWriter stored = new ByteWriter().number(node.getElementId().hashCode());
    head.write(stored);
    node.setProperty(OwnNames.LOG, Format.seal(stored.raw(rest).bytes()));
    return new LogStore(
        head,
        head,
        deleted == 0 ? next : List.copyOf(next.subList(deleted, next.size())),
        rest,
        List.of());
  }

  /**
   * The last change that was dropped stays, since it tells from which version on the log is whole.
   */
  private boolean isObsolete(List<LogSegment> all, int at) {
    return at < all.size()
        && (!isCurrent(all.get(at))
            || (at + 1 < all.size()
                && all.get(at + 1).position() <= head.neededFrom()
                && all.get(at + 1).before() < Math.max(head.floor(), head.origin() + 1)));
  }

  private boolean isCurrent(LogSegment segment) {
    return segment.position() >= head.origin() && segment.position() < head.next();
  }

  private List<LogSegment> current() {
    return segments.stream().filter(this::isCurrent).toList();
  }

  /** Visits all batches from this position on, or from the oldest. Throws {@link Gone} at a gap. */
  public void scan(GraphDatabaseService db, long position, Consumer<MoveBatch> action) {
    long expected = -1;
    for (Iterator<MoveBatch> each =
            batches(db, (segment, following) -> following.position() > position, true);
        each.hasNext(); ) {
      MoveBatch batch = each.next();
      if (expected < 0
          ? batch.position() > Math.max(position, head.neededFrom())
          : batch.position() != expected) throw new Gone();
      expected = batch.position() + 1;
      if (batch.position() >= position) action.accept(batch);
    }
    if (expected != head.next() && Math.max(position, head.neededFrom()) < head.next())
      throw new Gone();
  }

  /** The saved batches that have changes after this sequence. They are read as the stream is. */
  public Stream<MoveBatch> changesAfter(GraphDatabaseService db, long sequence) {
    Iterator<MoveBatch> batches =
        batches(
            db,
            (segment, following) -> following.before() > Math.max(sequence, segment.before()),
            false);
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(batches, 0), false)
        .filter(batch -> batch.last() > Math.max(sequence, batch.before()));
  }

  /** {@code wanted} gets a segment and the start of what follows it. */
  private Iterator<MoveBatch> batches(
      GraphDatabaseService db, BiPredicate<LogSegment, LogSegment> wanted, boolean unsavedToo) {
    List<MoveBatch> newest = MoveBatch.readAll(tail);
    LogSegment end =
        newest.isEmpty()
            ? new LogSegment(-1, savedHead().next(), savedHead().last())
            : new LogSegment(-1, newest.get(0).position(), newest.get(0).before());
    if (unsavedToo) newest.addAll(unsaved);
    List<LogSegment> all = current();
    Stream<List<MoveBatch>> older =
        IntStream.range(0, all.size())
            .filter(i -> wanted.test(all.get(i), i + 1 < all.size() ? all.get(i + 1) : end))
            // A later save may have added to the last segment.
            .mapToObj(
                i ->
                    read(db, all.get(i)).stream()
                        .filter(batch -> batch.position() < end.position())
                        .toList());
    return Stream.concat(older, Stream.of(newest)).flatMap(List::stream).iterator();
  }

  private static List<MoveBatch> read(GraphDatabaseService db, LogSegment segment) {
    // A read takes no lock, so it can meet a save half way.
    for (int attempt = 0; attempt < 3; attempt++, LockSupport.parkNanos(5_000_000)) {
      byte[] bytes = Transactions.<byte @Nullable []>read(db, segment::bytes);
      if (bytes != null) return MoveBatch.readAll(bytes);
    }
    throw new Gone();
  }
}
