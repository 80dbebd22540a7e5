package org.labelrank.journal;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.LongStream;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.config.Upkeep;
import org.labelrank.engine.Checkpoint;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Transactions;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * Changes one model's journal. It lasts as long as nobody else does, through reloads of the model.
 * The updater's thread uses it, and any thread may ask for the {@link #journal}.
 */
public final class JournalWriter {
  /** Commits the end of a record, perhaps in one transaction with some nodes' values. */
  public interface Committer {
    /** {@code end} is told whether all moves will then have reached their nodes. */
    boolean commit(BiPredicate<OwnTransaction, Boolean> end);
  }

  /** What users have deleted, as far as a checkpoint from memory can make up for it. */
  public enum Loss {
    NONE,
    SEGMENTS,
    MODEL_NODE
  }

  private final GraphDatabaseService db;
  private final Retention retention;
  private volatile Journal journal;
  private volatile long nextId;
  private long next;

  // Whether the cursors have jumped since the load, which may have followed a restore.
  private boolean changesJumped;
  private boolean alertsJumped;

  public JournalWriter(GraphDatabaseService db, Journal journal) {
    this.db = db;
    this.journal = journal;
    nextId = journal.totals().nextId();
    retention = new Retention(db);
    next = journal.chain().next();
  }

  /** For a model that is stored with its first checkpoint. */
  public static JournalWriter create(GraphDatabaseService db, Header header) {
    Totals none = Totals.of(Checkpoint.empty(1), 0, new WriteProgress(true, false), 0);
    JournalWriter writer =
        new JournalWriter(
            db,
            new Journal(
                Head.unfinished(header, Head.NO_NODE), Chain.EMPTY, none, Numbering.of(header)));
    writer.changesJumped = true;
    writer.alertsJumped = true;
    return writer;
  }

  public Journal journal() {
    return journal;
  }

  /**
   * No id from this one on is on any node, even while a record is being committed. Any thread may
   * ask.
   */
  public long nextId() {
    return nextId;
  }

  /** Gives out a position. */
  public long position() {
    return next++;
  }

  /** Takes over a journal that has just been read. False if another writer has changed it. */
  public boolean adopt(Journal read) {
    if (read.head().node() != journal.head().node()
        || !read.head().stamp().equals(journal.head().stamp())
        || read.chain().through() != journal.chain().through()) return false;
    journal = (read.head().hasRoster() ? journal : journal.copied()).with(read.chain());
    next = Math.max(next, read.chain().next());
    return true;
  }

  /** Ends every cursor of the changes, since nodes may have moved without a record. */
  public void startAnew() {
    Numbering old = journal.numbering();
    Cursors cursors =
        new Cursors(List.of(old.changes().jumpAfter(old.last(), System.currentTimeMillis())));

    journal =
        new Journal(
            journal.head().copied(),
            journal.chain(),
            journal.totals().writtenBefore(next),
            new Numbering(
                new Floor(old.last(), journal.totals().moment(), next),
                old.last(),
                cursors,
                old.alerts()));
    changesJumped = true;
  }

  /** Whether a record would drop changes that have grown too old. */
  public boolean hasExpiredChanges() {
    return retention.hasExpired(journal, System.currentTimeMillis());
  }

  /** Whether a load would read far more than a new checkpoint takes to write. */
  public boolean isWorthACheckpoint() {
    Head head = journal.head();
    return journal.chain().after(head.checkpoint()).stream()
            .mapToLong(segment -> segment.place().length())
            .sum()
        > 3 * head.length() + 2L * Appender.full;
  }

  /**
   * Whether another transaction holds the model's node, which a checkpoint and other settings need.
   */
  public boolean isHeld() {
    return journal.head().node() != Head.NO_NODE
        && Transactions.read(db, tx -> Internals.isLocked(tx, journal.head().node()));
  }

  /** A record's end goes into a transaction of its own. */
  public Committer alone() {
    return end -> OwnTransaction.attempt(db, own -> end.test(own, false));
  }

  /** Stores a record, and the header if that is another. False if a transaction is in the way. */
  public boolean append(Header header, Entry entry, Committer committer, Control control) {
    Numbering old = journal.numbering();
    Append append = new Append(db, journal, this::position, control);
    nextId = entry.state().nextId();
    Journal appended = null;
    try {
      appended =
          append.run(header, entry, numberingAfter(entry, header.definition().upkeep()), committer);
    } finally {
      journal = appended != null ? appended : append.abandon();
      if (appended == null) retention.forget();
    }
    changesJumped |= !journal.numbering().changes().equals(old.changes());
    alertsJumped |= !journal.numbering().alerts().equals(old.alerts());
    return appended != null;
  }

  private Numbering numberingAfter(Entry entry, Upkeep upkeep) {
    Numbering old = journal.numbering();
    long last =
        entry.moves().isEmpty() ? old.last() : entry.moves().get(entry.moves().size() - 1).last();
    long now = System.currentTimeMillis();
    Floor floor = retention.floor(journal, entry.moves(), last, upkeep, now);
    long storedAlert = journal.totals().lastAlert();
    return new Numbering(
        floor,
        last,
        changesJumped || last == old.last()
            ? old.changes()
            : old.changes().with(old.changes().jumpAfter(old.last(), now), floor.number()),
        alertsJumped || Totals.lastAlert(entry.state(), storedAlert) == storedAlert
            ? old.alerts()
            : old.alerts()
                .with(old.alerts().jumpAfter(storedAlert, now), entry.state().alerts().floor()));
  }

  /** Deletes and gathers all that can be now. */
  public void tidyUp(Control control) {
    while (tidy(Gathering.THOROUGH)) control.check();
  }

  /** One bounded step of deleting and gathering. False if there was none to take. */
  public boolean tidy(Gathering how) {
    if (journal.lacksCheckpoint()) return false;
    Journal before = journal;
    journal = Tidying.step(db, before, how);
    return !journal.equals(before);
  }

  /** Marks the model as one that waits for its graph, or no longer. False if its node is locked. */
  public boolean setWaiting(OwnTransaction own, boolean waiting) {
    if (!own.tryLock(journal.head().node())) return false;
    Node node = journal.head().verified(own.tx());
    if (waiting) node.setProperty(OwnNames.WAITING, true);
    else node.removeProperty(OwnNames.WAITING);
    return true;
  }

  /** Gives the segments their label back, if a user has removed it. False if one is locked. */
  public boolean restoreLabels(OwnTransaction own) {
    Chain chain = journal.chain();
    for (long id :
        LongStream.concat(
                chain.segments().stream().mapToLong(Segment::node), chain.garbage().longStream())
            .toArray()) {
      Node node = id == Head.NO_NODE ? null : Internals.node(own.tx(), id);
      if (node == null
          || node.hasLabel(ModelNodes.SNAPSHOT)
          || node.hasLabel(ModelNodes.MODEL)
          || !journal.head().name().equals(node.getProperty(OwnNames.NAME, null))) continue;
      if (!own.tryLock(id)) return false;
      node.addLabel(ModelNodes.SNAPSHOT);
    }
    return true;
  }

  /**
   * Gives up what users have deleted. A model node that has no sound segments left counts as
   * damaged, and not as a loss.
   */
  public Loss findLoss(Transaction tx) {
    Head head = journal.head();
    boolean headless = ModelNodes.find(tx, ModelNodes.MODEL, head.name()).isEmpty();
    if (!headless && (head.isOld() || head.find(tx) == null)) return Loss.NONE;
    Segment.Found found = Segment.findAll(tx, head.name());
    if (!headless && !head.isUnfinished() && (found.anyDamaged() || found.segments().isEmpty()))
      return Loss.NONE;
    journal =
        journal
            .with(Chain.endingAt(head.isOld() ? 0 : journal.chain().through(), found))
            .with(headless ? Head.unfinished(head.header(), Head.NO_NODE) : head);
    next = Math.max(next, journal.chain().next());
    if (journal.head().isUnfinished()) return Loss.MODEL_NODE;
    return journal.chain().reaches(head.checkpoint()) ? Loss.NONE : Loss.SEGMENTS;
  }
}
