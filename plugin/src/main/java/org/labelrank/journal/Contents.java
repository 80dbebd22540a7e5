package org.labelrank.journal;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.labelrank.api.CommunityTable;
import org.labelrank.config.Definition;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Checkpoint;
import org.labelrank.write.Ownership;

/** What a journal's checkpoint and the records after it add up to, apart from where nodes stand. */
public record Contents(Checkpoint checkpoint, Ownership ownership, Deletions deletions) {
  /** Leaves room to count on. */
  private static final long MAX_COUNTER = Long.MAX_VALUE - (1L << 60);

  /** Throws an unchecked exception unless an engine can start from it. */
  void check(Definition definition) {
    require(
        checkpoint.nextId() >= 0 && checkpoint.nextId() < MAX_COUNTER,
        "its next id is out of range");
    require(
        checkpoint.summary().version() >= 0 && checkpoint.summary().version() < MAX_COUNTER,
        "its version is out of range");
    require(checkpoint.levels().size() == definition.levels(), "it lacks levels");
    LongSet all = new LongOpenHashSet();
    LongSet above = LongSet.of(NO_ID);
    for (Checkpoint.Level level : checkpoint.levels()) {
      require(
          level.summary().version() == checkpoint.summary().version(),
          "its levels differ in version");
      LongSet here = new LongOpenHashSet();
      for (int r = 0; r < level.communities().rows(); r++) {
        CommunityTable.Row row = level.communities().get(r);
        require(
            row.id() != NO_ID && row.id() < checkpoint.nextId() && all.add(row.id()),
            "a community's id is not its own");
        require(
            row.size() > 0
                && row.size() <= BulkLoad.MAX_NODES
                && row.counted() >= 0
                && row.counted() <= row.size(),
            "a community's size is out of range");
        require(above.contains(row.parent()), "a community's parent is unknown");
        here.add(row.id());
      }
      above = here;
    }
    int properties = definition.properties().size();
    require(
        ownership
            .keptNodes()
            .longStream()
            .map(ownership::keptOn)
            .allMatch(kept -> kept > 0 && kept < 1 << properties),
        "it keeps values of unknown properties");
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) throw new IllegalArgumentException(otherwise);
  }
}
