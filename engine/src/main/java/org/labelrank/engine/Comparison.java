package org.labelrank.engine;

import static org.labelrank.api.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.Collectors;
import org.labelrank.api.CommunityTable;
import org.labelrank.graph.NodeIndex;
import org.labelrank.ids.LevelIds;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Partition;
import org.labelrank.work.Workers;

/** Compares an engine's graph with the communities that were stored. */
public record Comparison(Engine engine) {
  /** Flags the members of each community that differs from its row, and each node that has none. */
  void flagDifferences(Workers workers) {
    Changes changes = engine.changes;
    for (int level = 0; level < engine.partitions.size(); level++) {
      LevelLedger ledger = engine.ledger().level(level);
      BitSet apart =
          level == 0 || engine.lowerLevels == null
              ? engine.variant.fallenApart(workers)
              : engine.lowerLevels.fallenApart(level, workers);
      for (int c = 0; c < engine.partitions.get(level).bound(); c++) {
        boolean differs = differs(ledger.ids, c);
        if (apart.get(c)) changes.doubtConnectivity(level, c);
        if (differs) ledger.doubt(c);
        if (differs || apart.get(c)) changes.doubt(level, c);
      }
    }
    Partition finest = engine.partitions.get(engine.partitions.size() - 1);
    NodeIndex nodes = engine.graph.nodes();
    for (int node = 0; node < nodes.bound(); node++) {
      if (finest.of(node) == NONE && nodes.exists(node)) changes.arrived(node);
    }
    // Rewiring a share of the links at random costs about that share of the modularity.
    double stored = engine.view().summary(0).modularity();
    if (stored > 0.05)
      changes.doubtShare(
          2 * Math.max(0, 1 - engine.partitions.get(0).sums().modularity() / stored));
  }

  private static boolean differs(LevelIds ids, int c) {
    CommunityTable.Row row = ids.row(c);
    Partition partition = ids.partition();
    return row.id() == NO_ID
        || row.size() != partition.size(c)
        || row.counted() != partition.countedSize(c)
        || row.fingerprint() != partition.sums().fingerprint(c);
  }

  /**
   * Just after a resume: whether the graph has the stored nodes and shown communities of level 0.
   */
  public boolean matches() {
    LevelIds ids = engine.ledger().ids(0);
    return engine.graph.nodes().count() == engine.view().summary(0).nodeCount()
        && engine
            .changes
            .doubted(0)
            .intStream()
            .allMatch(c -> ids.id(c) != NO_ID && !ids.isWritten(c));
  }

  /**
   * Just after a resume: has each community that holds other nodes or links than it did count as
   * touched.
   *
   * @param copied the graph is known to be a copy, whose other node ids are no change
   */
  public void compareContent(boolean copied) {
    for (int level = 0; level < engine.partitions.size(); level++) {
      LevelIds ids = engine.ledger().ids(level);
      Partition partition = ids.partition();
      for (int c = 0; c < partition.bound(); c++) {
        // Format 1 stored no member and no content.
        boolean adopts = copied || ids.row(c).member() < 0;
        boolean same = ids.row(c).content() == partition.sums().content(c);
        if (ids.id(c) != NO_ID
            && partition.size(c) > 0
            && (adopts || (same && !hasItsMember(ids, c)))) ids.adoptContent(c);
        else if (!same) partition.touch(c);
      }
    }
  }

  /** Members with keys can have got other nodes. */
  private boolean hasItsMember(LevelIds ids, int c) {
    int member = engine.view().slot(ids.row(c).member());
    return member != NodeIndex.ABSENT && ids.of(member) == c;
  }

  /**
   * Before a detect under other keys: takes the content of each community that is as it was stored
   * for no change.
   */
  public void adoptUnchanged() {
    for (int level = 0; level < engine.partitions.size(); level++) {
      LevelIds ids = engine.ledger().ids(level);
      for (int c = 0; c < ids.partition().bound(); c++) {
        if (!differs(ids, c)) ids.adoptContent(c);
      }
    }
  }

  /**
   * The members of the communities that differ from those of another checkpoint, and one member of
   * each of those.
   */
  public LongSet nodesThatDifferFrom(Checkpoint stored) {
    // A changed link changes degrees, so it shows at the finest level.
    int finest = engine.partitions.size() - 1;
    LevelIds ids = engine.ledger().ids(finest);
    Map<Long, CommunityTable.Row> rows =
        stored.levels().get(finest).communities().stream()
            .collect(Collectors.toMap(CommunityTable.Row::id, row -> row));
    LongSet differing = new LongLinkedOpenHashSet();
    Partition partition = ids.partition();
    for (int c = 0; c < partition.bound(); c++) {
      if (ids.row(c).equals(rows.get(ids.id(c)))) rows.remove(ids.id(c));
      else partition.forMembers(c, node -> differing.add(engine.graph.nodes().id(node)));
    }
    partition.touched().forEach(c -> differing.add(ids.row(c).member()));
    rows.values().forEach(row -> differing.add(row.member()));
    differing.remove(-1);
    return differing;
  }
}
