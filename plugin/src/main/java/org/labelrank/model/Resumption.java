package org.labelrank.model;

import org.labelrank.config.Definition;
import org.labelrank.engine.Engine;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.Inbox;
import org.labelrank.read.StoredIds;
import org.labelrank.recovery.Recovery;
import org.labelrank.work.Workers;

/**
 * Rebuilds a stored model from its log of moves and the ids on the nodes, and flags what changed
 * since it was saved.
 */
public final class Resumption {
  private Resumption() {}

  /** The listener must feed the inbox already. */
  public static Model run(
      Database database, SavedState stored, Inbox inbox, boolean imported, Workers workers) {
    Definition definition = stored.definition();
    SavedState.Opened opened = stored.openLog(database.db, imported);
    GraphLoader.Loaded loaded =
        new GraphLoader(inbox.scope, definition, false, false, workers)
            .load(database.db, (node, labels) -> stored.judge(opened.recovery(), node, labels));
    Recovery.Resumed resumed =
        database.read(
            tx ->
                opened
                    .recovery()
                    .resume(
                        loaded.graph(),
                        loaded.ids(),
                        imported,
                        node -> StoredIds.written(tx, node, definition.writeProperty()),
                        workers));
    Engine engine = resumed.engine();
    engine.ledger().skipVersionsThrough(stored.issued());
    opened.log().expect(resumed.unseen());
    opened.log().restate(engine.view());
    Model model =
        new Model(
            database,
            engine,
            loaded.readState(),
            inbox,
            stored.store(),
            stored.ownership(),
            opened.log());
    if (database.writable) engine.ledger().touchUnreported();
    model
        .publisher()
        .afterLoad(resumed.unfinished(), resumed.unwritten(), resumed.unseen().leavers());
    return model;
  }
}
