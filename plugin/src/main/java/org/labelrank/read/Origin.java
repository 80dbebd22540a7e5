package org.labelrank.read;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.SeedIds;
import org.labelrank.config.Definition;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Start;

/**
 * Where the ids of a detect come from that stores nothing.
 *
 * @param firstId no lower id is issued
 * @param seeding fills in the seeds of a load, in place of those under {@code seedProperty}
 */
public record Origin(long firstId, @Nullable Consumer<GraphLoader.Loaded> seeding) {
  public boolean readsSeeds() {
    return seeding == null;
  }

  public Seeds seedsOf(GraphLoader.Loaded loaded) {
    if (seeding != null) seeding.accept(loaded);
    return loaded.seeds();
  }

  /** Ready for a detect with these seeds. */
  public Engine start(BulkLoad graph, Definition definition, SeedIds seeds) {
    return Start.toDetect(
        graph, definition.method(), Checkpoint.after(firstId, 0), graph.noIds(), seeds);
  }
}
