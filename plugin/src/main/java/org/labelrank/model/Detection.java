package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Outcome;
import org.labelrank.journal.Deletions;
import org.labelrank.journal.JournalWriter;
import org.labelrank.journal.ModelNodes;
import org.labelrank.journal.WriteProgress;
import org.labelrank.kernel.LockWait;
import org.labelrank.read.Inbox;
import org.labelrank.recovery.Recovery;
import org.labelrank.recovery.StoredModel;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.work.Control;

/** Stores a {@link Plan} as the model. The nodes then wait to be written. */
public final class Detection {
  private Detection() {}

  /**
   * The stored model stays as it is unless it returns. The inbox must have heard every commit since
   * the plan began.
   */
  public static Model commit(Database database, Plan plan, Inbox inbox, Control control) {
    Engine engine = plan.solution().engine();
    Recorder recorder = recorder(database, plan, inbox);
    Outcome outcome = plan.outcome();
    // With its moves in the journal, a restart can finish the writing.
    if (outcome != null && recorder.log.expectsMoves())
      recorder.log.add(plan.moves(), engine.view(), control);
    Model model =
        new Model(database, engine, plan.solution().loaded().readState(), inbox, recorder);
    if (outcome != null) {
      model.publisher().afterDetect(outcome, plan.leavers(), plan.blank());
    } else {
      engine.ledger().touchUnreported();
      model
          .publisher()
          .afterLoad(new Recovery.Resumed(engine, plan.unseen(), LongList.of(), LongList.of()));
    }
    save(database, recorder, plan.earlier() == null, control);
    model.publish();
    return model;
  }

  private static Recorder recorder(Database database, Plan plan, Inbox inbox) {
    RecalledModel earlier = plan.earlier();
    Request request = plan.request();
    JournalWriter writer =
        earlier == null ? JournalWriter.create(database.db, plan.header()) : earlier.start.writer();
    return new Recorder(
        plan.solution().engine(),
        writer,
        plan.header(),
        new WriteProgress(
            true,
            request.once().overwrite()
                || request.definition().properties().stream().anyMatch(request::seedsFrom)),
        plan.ownership(),
        new MoveLog(
            new KeySearch(database.db, inbox, writer),
            earlier == null ? new Deletions() : earlier.contents.deletions(),
            plan.unseen()));
  }

  private static void save(Database database, Recorder recorder, boolean first, Control control) {
    JournalWriter writer = recorder.writer;
    Definition definition = recorder.header().definition();
    if (first) ModelNodes.delete(database.db, definition.name(), false, control);
    JournalWriter.Committer committer =
        end ->
            writer
                .alone()
                .commit(
                    (own, allWritten) ->
                        (first || writer.setWaiting(own, false)) && end.test(own, allWritten));
    for (LockWait wait = new LockWait(control); ; wait.pause("Nothing was changed.")) {
      control.check();
      synchronized (database.definitions) {
        // Another detect may have claimed the property meanwhile.
        checkClaim(database, definition);
        if (recorder.save(true, committer, control)) return;
      }
    }
  }

  /** Refuses a clash with another model, and returns all that are stored. */
  static List<Header> checkClaim(Database database, Definition definition) {
    return database.read(
        tx -> {
          List<Header> headers = StoredModel.headers(tx);
          PropertyConflicts.checkClaim(tx, definition, headers);
          return headers;
        });
  }
}
