package org.labelrank.tracking;

import static org.labelrank.partition.Partition.NONE;
import static org.labelrank.tracking.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.labelrank.partition.Partition;

/** The versions and ids that all levels share, and what of them has been saved. */
public final class Ledger {
  private final List<LevelLedger> levels;
  private long nextId;
  private long nextVersion;
  private long savedVersion;

  Ledger(List<Partition> partitions, Checkpoint stored, int minSize) {
    levels =
        IntStream.range(0, partitions.size())
            .mapToObj(
                level ->
                    new LevelLedger(partitions.get(level), stored.levels().get(level), minSize))
            .toList();
    nextId = stored.nextId();
    savedVersion = stored.summary().version();
    nextVersion = savedVersion + 1;
  }

  /** Coarsest first. */
  public List<LevelLedger> levels() {
    return levels;
  }

  public LevelLedger level(int level) {
    return levels.get(level);
  }

  /** The level of the community with this id, or -1. */
  public int levelOf(long id) {
    return IntStream.range(0, levels.size())
        .filter(level -> level(level).find(id) != NONE)
        .findFirst()
        .orElse(-1);
  }

  /** Level 0's. */
  public Summary summary() {
    return level(0).summary();
  }

  public List<Long> communityCounts() {
    return levels.stream().map(level -> (long) level.summary().communityCount()).toList();
  }

  /** No later version has been issued. */
  public long issued() {
    return nextVersion - 1;
  }

  /** No id from this one on has been issued. */
  public long nextId() {
    return nextId;
  }

  /** Never issues this version or an earlier one. */
  public void skipVersionsThrough(long version) {
    nextVersion = Math.max(nextVersion, version + 1);
  }

  /** Each level keeps so many of its own. */
  public void limit(int events, int versions) {
    for (LevelLedger level : levels) {
      level.events().limit(events);
      level.history().limit(versions);
    }
  }

  /** Makes the changes a new version, and returns by level the nodes whose id changed. */
  List<IntList> commit(long time, boolean seeded, Revisions revisions) {
    long version = nextVersion++;
    List<IntList> renamed = new ArrayList<>();
    for (int l = 0; l < levels.size(); l++) {
      Partition partition = level(l).partition();
      LevelLedger above = level(Math.max(0, l - 1));
      // A child's row names its parent.
      if (l > 0) renamed.get(l - 1).forEach(node -> partition.touch(partition.of(node)));
      LevelLedger.Committed committed =
          level(l)
              .commit(
                  version,
                  time,
                  nextId,
                  seeded && l == 0,
                  l == 0 ? node -> NO_ID : node -> above.id(above.partition().of(node)),
                  revisions);
      nextId = committed.nextId();
      renamed.add(committed.renamed());
    }
    return renamed;
  }

  /** Whether a version has not been {@link #saved} yet. */
  public boolean hasUnsaved() {
    return savedVersion != summary().version()
        || levels.stream().anyMatch(LevelLedger::hasUnsavedRows);
  }

  public long savedVersion() {
    return savedVersion;
  }

  /** Everything, or only what has not been saved. */
  public Checkpoint checkpoint(boolean whole) {
    return new Checkpoint(
        nextId, levels.stream().map(level -> level.checkpoint(whole, savedVersion)).toList());
  }

  public void saved() {
    savedVersion = summary().version();
    levels.forEach(LevelLedger::saved);
  }

  long bytes() {
    return levels.stream().mapToLong(LevelLedger::bytes).sum();
  }
}
