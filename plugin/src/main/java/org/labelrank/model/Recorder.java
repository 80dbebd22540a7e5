package org.labelrank.model;

import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Ledger;
import org.labelrank.journal.Contents;
import org.labelrank.journal.Entry;
import org.labelrank.journal.Gathering;
import org.labelrank.journal.Journal;
import org.labelrank.journal.JournalWriter;
import org.labelrank.journal.Superseded;
import org.labelrank.journal.WriteProgress;
import org.labelrank.kernel.LockWait;
import org.labelrank.recovery.Unseen;
import org.labelrank.work.Control;
import org.labelrank.write.Ownership;

/**
 * Turns a model's versions into the records of its journal. A version that moves a node, issues an
 * id or raises an alert is withheld from readers until it is stored. Others are stored later, and
 * together. The updater's thread uses it.
 */
public final class Recorder {
  /** At most this many versions go unsaved, so a restart skips as many. */
  static final int UNSAVED_VERSIONS = 64;

  /** A journal that has had no record for so long is at rest. */
  private static final long REST_NANOS = 5_000_000_000L;

  final JournalWriter writer;
  final MoveLog log;
  final Ownership ownership;
  final Guard guard = new Guard();
  private final Engine engine;
  private final Ledger ledger;
  private final SavePolicy policy = new SavePolicy(System::nanoTime);
  private volatile Header header;
  private volatile WriteProgress progress;
  private long savedAt = System.nanoTime();

  /**
   * The journal names nodes that are no longer its members', which only a checkpoint puts right.
   */
  private boolean outdated;

  Recorder(
      Engine engine,
      JournalWriter writer,
      Header header,
      WriteProgress progress,
      Ownership ownership,
      MoveLog log) {
    this.engine = engine;
    this.writer = writer;
    this.header = header;
    this.progress = progress;
    this.ownership = ownership;
    this.log = log;
    ledger = engine.ledger();
  }

  /** For a model that goes on from what is stored. */
  static Recorder resuming(
      Engine engine, StartingPoint start, Contents contents, KeySearch keys, Unseen unseen) {
    Recorder recorder =
        new Recorder(
            engine,
            start.writer(),
            start.header(),
            start.progress(),
            contents.ownership(),
            new MoveLog(keys, contents.deletions(), unseen));
    recorder.outdated = unseen.renumbered();
    return recorder;
  }

  Header header() {
    return header;
  }

  /** Whether a detect has yet to write some nodes. */
  public boolean isDetecting() {
    return progress.detecting();
  }

  void endDetect() {
    progress = new WriteProgress(false, false);
  }

  /** All that the model has. It shares the engine's tables. */
  public Contents contents() {
    return new Contents(ledger.checkpoint(true), ownership, log.deletions);
  }

  /** Whether the journal has all that the model has. */
  boolean isStored() {
    Journal journal = writer.journal();
    return !ledger.hasUnsaved()
        && log.unsaved().isEmpty()
        && !ownership.hasUnsaved()
        && progress.equals(journal.totals().progress())
        && !lacksCheckpoint();
  }

  private boolean lacksCheckpoint() {
    return outdated || writer.journal().lacksCheckpoint();
  }

  /** Whether the model has something that a crash must not take back once a caller has seen it. */
  public boolean mustBeStored() {
    return !log.unsaved().isEmpty()
        || ledger.hasUnsavedIdsOrAlerts()
        || engine.view().summary(0).version() - ledger.savedVersion() >= UNSAVED_VERSIONS;
  }

  /** Ends an update, while its readers still wait. */
  void saveBeforeShown(JournalWriter.Committer committer, Control control) {
    if (!mustBeStored()) return;
    guard.withhold(true);
    try {
      save(false, committer, control);
    } catch (Superseded e) {
      // The model is sound, and can put back nodes that a user has deleted. The next try reports
      // it.
      policy.held();
    }
  }

  /**
   * Saves if that is due, and returns whether all is stored.
   *
   * @param pressing a write or a caller waits for it
   * @param allWritten every move has reached its node, which the journal should come to know
   */
  boolean saveIfDue(
      boolean pressing, boolean allWritten, JournalWriter.Committer committer, Control control) {
    if (isStored()
        && !(allWritten && writer.journal().hasUnwritten())
        && !writer.hasExpiredChanges()) policy.saved();
    else if (policy.isDue(pressing || mustBeStored() || lacksCheckpoint()))
      save(false, committer, control);
    return isStored();
  }

  /** Whether another transaction was in the way of the last save. */
  boolean isHeld() {
    return policy.isHeld();
  }

  /** How long until a save is due. */
  long idleNanos() {
    return policy.isPending() ? policy.nanosUntilDue() : Long.MAX_VALUE;
  }

  /** Saves now, and writes no node. It waits for a transaction that is in the way. */
  void flush(Control caller) {
    for (LockWait wait = new LockWait(caller);
        !isStored() && !save(false, writer.alone(), caller); ) wait.pause("Nothing was changed.");
  }

  /** False if another transaction is in the way. */
  boolean save(boolean checkpoint, JournalWriter.Committer committer, Control control) {
    boolean whole = checkpoint || lacksCheckpoint();
    if (whole) control.need(ledger.bytesToSave() + log.deletions.bytes());
    Entry entry =
        new Entry(
            log.unsaved(),
            ledger.checkpoint(whole),
            ownership,
            progress,
            whole ? log.whole(engine.view(), control) : null);
    if ((whole && writer.isHeld()) || !writer.append(header, entry, committer, control)) {
      policy.held();
      return false;
    }
    outdated = false;
    ledger.saved();
    ownership.saved();
    log.saved();
    policy.saved();
    savedAt = System.nanoTime();
    guard.withhold(false);
    return true;
  }

  /** One bounded step of keeping the journal short. Returns whether there may be more. */
  boolean tidy(Control control) {
    // Records need no lock, so they go on while a checkpoint has to wait for one.
    if (!policy.isHeld() && writer.isWorthACheckpoint() && !writer.isHeld())
      save(true, writer.alone(), control);
    return writer.tidy(
        System.nanoTime() - savedAt > REST_NANOS ? Gathering.AT_REST : Gathering.BUSY);
  }

  /** Stores other settings, and has the engine go by them. */
  void configure(Definition next, long firstId, Control caller) {
    LockWait wait = new LockWait(caller);
    while (writer.isHeld()) wait.pause("Nothing was changed.");
    // Declaring rules cannot be undone, so a failure after it has the model loaded anew.
    guard.change(
        () -> {
          ledger.declare(next.alertRules());
          next.upkeep().limit(ledger);
          ledger.skipIdsBelow(firstId);
          header = header.with(next);
          while (!save(false, writer.alone(), caller)) wait.pause("Nothing was changed.");
          return true;
        });
  }
}
