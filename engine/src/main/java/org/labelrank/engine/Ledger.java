package org.labelrank.engine;

import static java.util.Objects.requireNonNull;
import static org.labelrank.api.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.alerts.AlertLog;
import org.labelrank.alerts.Marks;
import org.labelrank.api.AlertRule;
import org.labelrank.api.Fate;
import org.labelrank.api.SeedIds;
import org.labelrank.graph.HubFilter;
import org.labelrank.graph.NodeIndex;
import org.labelrank.ids.Fates;
import org.labelrank.ids.LevelIds;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Variant;

/** The versions and ids that all levels share, and what of them has been saved. */
public final class Ledger {
  private final List<LevelLedger> levels;
  private final AlertLog alerts;
  private final Variant variant;
  private final Fates fates;
  private final @Nullable HubFilter hubs;

  /** After a load, any node may have crossed its cap unseen. */
  private boolean hubsUnchecked = true;

  private long nextVersion;
  private long savedVersion;

  Ledger(
      List<Partition> partitions,
      Variant variant,
      @Nullable HubFilter hubs,
      Checkpoint stored,
      Method method) {
    this.hubs = hubs;
    this.variant = variant;
    fates = new Fates(stored.nextId(), stored.ends(), partitions.get(0).graph().identities());
    levels =
        IntStream.range(0, partitions.size())
            .mapToObj(
                level ->
                    new LevelLedger(
                        level, partitions.get(level), stored.levels().get(level), method, fates))
            .toList();
    alerts = new AlertLog(stored.alerts(), hubs, id -> fateOf(id).communityId());

    savedVersion = stored.summary().version();
    nextVersion = savedVersion + 1;
  }

  /** Coarsest first. */
  List<LevelLedger> levels() {
    return levels;
  }

  AlertLog alerts() {
    return alerts;
  }

  /** Goes on with rules that were declared before the checkpoint. */
  public void resumeRules(List<AlertRule> rules) {
    alerts.resume(rules);
  }

  /**
   * After a load: has the next update judge what has come to satisfy a rule by values alone, which
   * no fingerprint covers.
   */
  public void touchUnreported() {
    for (int l = 0; l < levels.size() && ids(0).graph().values().width() > 0; l++) {
      Partition partition = ids(l).partition();
      for (int c = 0; c < partition.bound() && alerts.watches(l); c++) {
        if (partition.size(c) == 1
            && alerts.isUnreportedHub(l, level(l).marks, partition.anyMember(c)))
          partition.touch(c);
        if (ids(l).isShown(c) && alerts.isUnreported(l, level(l).marks, c)) partition.touch(c);
      }
    }
  }

  /** Replaces the rules. Communities that satisfy a new one now raise no alert. */
  public void declare(List<AlertRule> rules) {
    alerts.declare(rules, levels.stream().map(level -> level.marks).toList());
  }

  LevelLedger level(int level) {
    return levels.get(level);
  }

  LevelIds ids(int level) {
    return level(level).ids;
  }

  /** The level of the community with this id, or -1. */
  int levelOf(long id) {
    return IntStream.range(0, levels.size())
        .filter(level -> ids(level).find(id) != NONE)
        .findFirst()
        .orElse(-1);
  }

  private long version() {
    return level(0).summary().version();
  }

  /** No later version has been issued. */
  public long issued() {
    return nextVersion - 1;
  }

  Fate fateOf(long id) {
    return fates.of(id, each -> levelOf(each) >= 0, this::ids);
  }

  Fates fates() {
    return fates;
  }

  /** Never issues this id, unless it has been issued already. */
  public void reserve(long id) {
    fates.reserve(id);
  }

  /**
   * Whether an id has been issued or has merged, or an alert has been raised, since the last save.
   */
  public boolean hasUnsavedIdsOrAlerts() {
    return fates.hasUnsaved() || alerts.hasUnsaved();
  }

  public void skipIdsBelow(long id) {
    fates.skipBelow(id);
  }

  /** Never issues this version or an earlier one. */
  public void skipVersionsThrough(long version) {
    nextVersion = Math.max(nextVersion, version + 1);
  }

  /** Each level keeps so many of its own. */
  public void limit(int events, int versions) {
    alerts.limit(events);
    for (LevelLedger level : levels) {
      level.events.limit(events);
      level.history.limit(versions);
    }
  }

  /**
   * Makes the changes a new version, and returns by level the nodes whose id changed. {@code
   * edited} are the nodes whose traits may have changed.
   */
  List<Renamed> commit(long time, SeedIds seeds, int[] edited, Revisions revisions) {
    long version = nextVersion++;
    List<Renamed> renamed = new ArrayList<>();
    IntList crossed = hubs == null ? IntList.of() : hubs.takeCrossed();
    for (int l = 0; l < levels.size(); l++) {
      Partition partition = ids(l).partition();
      LevelIds above = ids(Math.max(0, l - 1));
      // A child's row names its parent.
      if (l > 0) renamed.get(l - 1).nodes().forEach(node -> partition.touch(partition.of(node)));
      Map<Integer, Long> possibleHubs =
          alerts.watchesHubs(l)
              ? formerIds(
                  ids(l),
                  level(l).marks,
                  IntStream.concat(crossed.intStream(), Arrays.stream(edited)))
              : Map.of();
      if (alerts.watches(l)) level(l).marks.follow(Arrays.stream(edited));
      int[] touched = alerts.watches(l) ? partition.touched().toIntArray() : new int[0];
      renamed.add(
          level(l)
              .commit(
                  version,
                  time,
                  seeds,
                  l == 0 ? node -> NO_ID : node -> above.id(above.partition().of(node)),
                  revisions));
      for (Map.Entry<Integer, Long> node : possibleHubs.entrySet())
        alerts.judgeHub(l, level(l).marks, node.getKey(), node.getValue(), version, time);
      for (int c : touched) {
        if (ids(l).isShown(c)) alerts.judge(l, level(l).marks, c, version, time);
      }
    }
    hubsUnchecked = false;
    fates.trim(level(0).summary().nodeCount());
    return renamed;
  }

  /**
   * By each of these nodes that is a hub, or may have been one: the shown community that it had at
   * the last commit, or NO_ID.
   */
  private Map<Integer, Long> formerIds(LevelIds level, Marks marks, IntStream some) {
    NodeIndex nodes = level.graph().nodes();
    Map<Integer, Long> former = new LinkedHashMap<>();
    (hubsUnchecked ? IntStream.range(0, nodes.bound()) : some)
        .filter(
            node ->
                node != NodeIndex.ABSENT
                    && nodes.exists(node)
                    && (requireNonNull(hubs).isHub(node) || !marks.of(node).isEmpty()))
        .forEach(
            node -> {
              int c = level.partition().origin(node);
              former.put(node, level.isShown(c) ? level.id(c) : NO_ID);
            });
    return former;
  }

  /** Whether a version has not been {@link #saved} yet. */
  public boolean hasUnsaved() {
    return savedVersion != version()
        || levels.stream().anyMatch(level -> level.ids.hasUnsaved() || level.marks.hasUnsaved());
  }

  public long savedVersion() {
    return savedVersion;
  }

  /**
   * Everything, or only what has not been saved. A whole one shares the engine's tables, so that it
   * takes little memory. It holds until the next change.
   */
  public Checkpoint checkpoint(boolean whole) {
    return new Checkpoint(
        fates.nextId(),
        levels.stream().map(level -> level.checkpoint(whole, savedVersion)).toList(),
        new Checkpoint.Drift(variant.drift().weight(), variant.drift().changed()),
        alerts.checkpoint(whole),
        fates.checkpoint(whole));
  }

  /** What a whole checkpoint copies. */
  public long bytesToSave() {
    return 2 * levels.stream().mapToLong(level -> level.marks.bytes()).sum();
  }

  public void saved() {
    savedVersion = version();
    levels.forEach(LevelLedger::saved);
    alerts.saved();
    fates.saved();
  }

  long bytes() {
    return alerts.bytes() + fates.bytes() + levels.stream().mapToLong(LevelLedger::bytes).sum();
  }
}
