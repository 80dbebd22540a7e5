package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.labelrank.config.Definition;
import org.labelrank.engine.Comparison;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Start;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.Inbox;
import org.labelrank.work.Workers;
import org.labelrank.write.Recognition;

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
    Recognition recognition = stored.recognition(opened);
    GraphLoader.Loaded loaded =
        new GraphLoader(inbox.scope, definition, false, false, workers)
            .load(database.db, recognition::read);
    LongSet keptBefore = new LongOpenHashSet(stored.ownership().keptNodes());
    stored.ownership().become(recognition.finish(loaded.graph(), loaded.ids()));
    Engine engine =
        Start.resume(
            loaded.graph(), definition.method(), opened.checkpoint(stored), loaded.ids(), workers);
    engine.ledger().skipVersionsThrough(stored.issued());
    Comparison comparison = new Comparison(engine);

    comparison.compareContent(imported && comparison.matches());

    Unseen unseen =
        !opened.continues()
            ? Unseen.NOTHING
            : database.read(
                tx ->
                    Unseen.find(
                        tx,
                        opened.roster(),
                        engine.view(),
                        recognition.replaced(),
                        keptBefore,
                        definition.writeProperty()));
    opened.log().expect(unseen);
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
        .afterLoad(recognition.unfinished(), opened.roster().unwritten(), unseen.leavers());
    return model;
  }
}
