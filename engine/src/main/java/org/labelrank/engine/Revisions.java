package org.labelrank.engine;

import it.unimi.dsi.fastutil.longs.Long2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;

/**
 * Which communities one version has changed, over all levels.
 *
 * @param revised the ids of those that are new, touched, under another parent, or have other
 *     children
 * @param ended by id, the community that took most of it, or NO_ID
 */
public record Revisions(LongList revised, Long2LongMap ended) {
  public Revisions() {
    this(new LongArrayList(), new Long2LongLinkedOpenHashMap(0));
  }
}
