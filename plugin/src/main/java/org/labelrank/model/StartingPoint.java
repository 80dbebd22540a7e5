package org.labelrank.model;

import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.journal.Contents;
import org.labelrank.journal.Deletions;
import org.labelrank.journal.Head;
import org.labelrank.journal.Journal;
import org.labelrank.journal.JournalWriter;
import org.labelrank.journal.WriteProgress;
import org.labelrank.recovery.Roster;
import org.labelrank.recovery.StoredModel;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;

/**
 * A stored model of which only the counters are in memory.
 *
 * @param header the stored one, unless a load is to go by other settings
 * @param issued no later version may have been seen by anyone
 */
public record StartingPoint(JournalWriter writer, Header header, Scope scope, long issued) {
  public static StartingPoint of(Transaction tx, JournalWriter writer) {
    Header header = writer.journal().header();
    Definition definition = header.definition();
    return new StartingPoint(
        writer,
        header,
        new Scope(
            definition.projection(),
            PropertyConflicts.of(definition, header.createdAt(), StoredModel.headers(tx))),
        writer.journal().totals().version() + Recorder.UNSAVED_VERSIONS);
  }

  public static StartingPoint of(Model model) {
    JournalWriter writer = model.recorder().writer;
    return new StartingPoint(
        writer, writer.journal().header(), model.inbox().scope, model.engine.ledger().issued());
  }

  public Definition definition() {
    return header.definition();
  }

  public Journal journal() {
    return writer.journal();
  }

  public WriteProgress progress() {
    return journal().totals().progress();
  }

  /**
   * As if it had been stored with these settings, which must have the same levels and properties.
   */
  public StartingPoint with(Definition other) {
    return new StartingPoint(
        writer, header.with(other), new Scope(other.projection(), scope.conflicts()), issued);
  }

  /**
   * For another thread than the updater's. Reading a copy's journal starts it anew, which must not
   * reach the real writer.
   */
  public StartingPoint forReading(GraphDatabaseService db) {
    Journal journal = journal();
    return journal.head().hasRoster()
        ? this
        : new StartingPoint(new JournalWriter(db, journal), header, scope, issued);
  }

  /** Reads the journal. {@code copied} says that its node ids mean other nodes. */
  public RecalledModel read(GraphDatabaseService db, boolean copied, Control control) {
    Head head = journal().head();
    boolean atHome = head.hasRoster() && !copied;
    Roster roster =
        atHome || (head.listsNodes() && definition().hasKeys())
            ? new Roster(progress().detecting())
            : null;
    Contents contents =
        journal().replay(db, roster != null ? roster : (move, written) -> {}, control);
    if (atHome) return new RecalledModel(this, contents, roster);
    // In a copy, a cursor goes on only if all members have keys.
    if (roster != null && roster.keepOnlyKeys()) {
      contents.deletions().loseDeparted();
      return new RecalledModel(this, contents, roster);
    }
    writer.startAnew();
    return new RecalledModel(
        this, new Contents(contents.checkpoint(), contents.ownership(), new Deletions()), roster);
  }
}
