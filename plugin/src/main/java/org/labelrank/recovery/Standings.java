package org.labelrank.recovery;

import static java.util.Objects.requireNonNullElse;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Standing;
import org.labelrank.engine.Traits;

/**
 * Where each member stands, by its identity. Neighbouring node ids share a page, so a pass over the
 * nodes stays in the processor's cache. Keys are hashes, and have no neighbours. Many threads may
 * read it while none changes it.
 */
final class Standings {
  private static final int PAGE_BITS = 4;
  private static final int PAGE = 1 << PAGE_BITS;

  private final Long2ObjectMap<Standing> byKey = new Long2ObjectOpenHashMap<>(0);
  private final Long2ObjectMap<@Nullable Standing[]> pages = new Long2ObjectOpenHashMap<>();

  Standing of(long member) {
    if (Traits.isKey(member)) return byKey.getOrDefault(member, Standing.ABSENT);
    @Nullable Standing[] page = pages.get(member >> PAGE_BITS);
    return page == null
        ? Standing.ABSENT
        : requireNonNullElse(page[(int) member & (PAGE - 1)], Standing.ABSENT);
  }

  /** One that is absent is no longer listed. */
  void put(long member, Standing standing) {
    if (!Traits.isKey(member))
      pages
              .computeIfAbsent(member >> PAGE_BITS, first -> new Standing[PAGE])[
              (int) member & (PAGE - 1)] =
          standing;
    else if (standing.isAbsent()) byKey.remove(member);
    else byKey.put(member, standing);
  }

  /** In no order. */
  void forEachMember(LongConsumer action) {
    byKey.keySet().forEach(action);
    pages.forEach(
        (number, page) -> {
          for (int at = 0; at < PAGE; at++) {
            Standing standing = page[at];
            if (standing != null && !standing.isAbsent()) action.accept(number << PAGE_BITS | at);
          }
        });
  }

  /** Returns whether the nodes that it forgets were no members. */
  boolean keepOnlyKeys() {
    boolean noMembers =
        pages.values().stream()
            .flatMap(Arrays::stream)
            .noneMatch(standing -> standing != null && standing.member());
    pages.clear();
    return noMembers;
  }
}
