package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.function.Predicate;
import org.labelrank.config.Definition;
import org.labelrank.engine.CommunityTable;
import org.labelrank.engine.Comparison;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Start;
import org.labelrank.kernel.Internals;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.Inbox;
import org.labelrank.read.StoredIds;
import org.labelrank.stored.WriteProgress;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.labelrank.write.Recognition;
import org.neo4j.graphdb.Node;

/** Rebuilds a stored model from the ids on the nodes, and flags what changed since it was saved. */
public final class Resumption {
  private Resumption() {}

  /** The listener must feed the inbox already. */
  public static Model run(
      Database database, SavedState stored, Inbox inbox, boolean imported, Workers workers) {
    Definition definition = stored.definition();
    String property = definition.writeProperty();
    Control control = workers.control();

    Recognition recognition = new Recognition(stored.ownership(), definition, stored.checkpoint());
    GraphLoader.Loaded loaded =
        new GraphLoader(inbox.scope, definition, false, false, workers)
            .load(database.db, recognition::read);
    LongSet keptBefore = new LongOpenHashSet(stored.ownership().keptNodes());
    stored.ownership().become(recognition.finish(loaded.graph(), loaded.ids()));
    Engine engine =
        Start.resume(
            loaded.graph(), definition.method(), stored.checkpoint(), loaded.ids(), workers);
    engine.ledger().skipVersionsThrough(stored.issued());
    Comparison comparison = new Comparison(engine);
    LongSet differing = comparison.differingIds();
    comparison.compareContent(imported && comparison.matches());

    Model model =
        new Model(database, engine, loaded.readState(), inbox, stored.store(), stored.ownership());
    LongList leavers = LongList.of();
    WriteProgress progress = stored.store().progress();
    if (progress.removing() || !differing.isEmpty() || !stored.writtenIds().leavers().isEmpty()) {
      // Without proof, a value counts as the model's only if no one else has used the property.
      Predicate<Node> likely =
          node -> {
            long id = StoredIds.written(node, property);
            return !progress.shared()
                && !inbox.sawForeignValues()
                && id != CommunityTable.NO_ID
                && (differing.contains(id)
                    || (progress.removing() && id < stored.checkpoint().nextId()));
          };
      Predicate<Node> left =
          likely
              .or(node -> stored.writtenIds().wrote(node, property))
              .and(node -> !keptBefore.contains(Internals.id(node)));
      leavers =
          database
              .read(tx -> StoredIds.outsiders(tx, inbox.scope, property, left, control))
              .leavers();
    }
    model.publisher().afterLoad(recognition.unfinished(), leavers);
    return model;
  }
}
