package org.labelrank.model;

import org.labelrank.engine.Engine;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.Inbox;
import org.labelrank.recovery.Recovery;
import org.labelrank.work.Workers;

/**
 * Rebuilds a stored model from its journal and the ids on the nodes, and flags what has changed
 * since.
 */
public final class Resumption {
  private Resumption() {}

  /** The listener must feed the inbox already. */
  public static Model run(
      Database database, RecalledModel stored, Inbox inbox, boolean imported, Workers workers) {
    GraphLoader.Loaded loaded =
        new GraphLoader(inbox.scope, stored.definition(), false, false, workers)
            .load(database.db, stored::judge);
    Recovery.Resumed resumed =
        database.read(
            tx ->
                stored.recovery.resume(
                    loaded.graph(), loaded.ids(), imported, stored.values(tx), workers));
    Engine engine = resumed.engine();
    engine.ledger().skipVersionsThrough(stored.start.issued());
    Model model =
        new Model(
            database,
            engine,
            loaded.readState(),
            inbox,
            Recorder.resuming(
                engine,
                stored.start,
                stored.contents,
                new KeySearch(database.db, inbox, stored.start.writer()),
                resumed.unseen()));
    if (database.writable) engine.ledger().touchUnreported();
    model.publisher().afterLoad(resumed);
    return model;
  }
}
