package org.labelrank.levels;

import java.util.List;
import java.util.function.IntFunction;
import org.labelrank.partition.Partition;
import org.labelrank.repair.DeferredQueue;

/** A level below level 0, with the partition that bounds it and the one that it is made of. */
record LevelPartitions(Partition parents, Partition level, Partition groups) {
  boolean isGroups() {
    return level == groups;
  }

  /** The partition whose communities are worked over one at a time. */
  Partition whole() {
    return isGroups() ? groups : parents;
  }

  /** {@code methods} is asked when a community's turn comes. */
  DeferredQueue<LevelRepair> queue(IntFunction<LevelRepair.Method> methods) {
    return new DeferredQueue<>(
        whole(),
        List.of(parents, level, groups),
        waiting -> {
          int next = waiting.removeFirstInt();
          return new LevelRepair(this, next, methods.apply(next));
        });
  }
}
