package org.labelrank.graph;

import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.ints.IntSortedSet;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Tells which member each node is. A node's identity is its key if it holds one, and otherwise its
 * node id. A key is a hash here, and is below -1, so the two never clash. Of several nodes with one
 * key, the first holds it, and the others are duplicates.
 *
 * <p>One thread changes it. Others may call {@link #nodeIdOf} at any time.
 */
public final class Identities {
  public static final long NO_KEY = 0;

  /** Stands for no node id, and for no identity. */
  public static final long NOBODY = -1;

  private final NodeIndex nodes;
  private long[] keys = new long[0];
  private final Chains holders = new Chains(this::key, 1, 0);
  private final BitSet holding = new BitSet();
  private int keyed;

  /** By key: its duplicates, in the order in which they would take it over. */
  private final Long2ObjectMap<IntSortedSet> duplicates = new Long2ObjectLinkedOpenHashMap<>(0);

  Identities(NodeIndex nodes) {
    this.nodes = nodes;
  }

  public static boolean isKey(long identity) {
    return identity < NOBODY;
  }

  /** The key that stands for a hash. It is stored. */
  public static long keyFor(long hash) {
    return -2 - (hash >>> 2);
  }

  /** The node's key, even if another holds it; or NO_KEY. */
  public long key(int node) {
    return node < keys.length ? keys[node] : NO_KEY;
  }

  public long of(int node) {
    return holding.get(node) ? keys[node] : nodes.id(node);
  }

  /** The node with this identity, or ABSENT. */
  public int find(long identity) {
    if (isKey(identity)) return holders.first(identity);
    int node = identity == NOBODY ? NodeIndex.ABSENT : nodes.indexOf(identity);
    return node == NodeIndex.ABSENT || holding.get(node) ? NodeIndex.ABSENT : node;
  }

  /** The same as a node id, or NOBODY. */
  public long nodeIdOf(long identity) {
    synchronized (nodes) {
      int node = find(identity);
      return node == NodeIndex.ABSENT ? NOBODY : nodes.id(node);
    }
  }

  /** How many nodes have no key. */
  public int keylessCount() {
    return nodes.count() - keyed;
  }

  /** One of those, or ABSENT. */
  public int anyKeyless() {
    for (int node = holding.nextClearBit(0);
        keylessCount() > 0 && node < nodes.bound();
        node = holding.nextClearBit(node + 1)) {
      if (nodes.exists(node) && key(node) == NO_KEY) return node;
    }
    return NodeIndex.ABSENT;
  }

  public int duplicateCount() {
    return keyed - holders.size();
  }

  /** One of those, or ABSENT. */
  public int anyDuplicate() {
    return duplicates.isEmpty()
        ? NodeIndex.ABSENT
        : duplicates.values().iterator().next().firstInt();
  }

  public IntStream duplicates() {
    return duplicates.values().stream().flatMapToInt(IntSet::intStream);
  }

  /** The duplicate that would take the node's key over, or ABSENT. */
  public int nextHolder(int node) {
    IntSortedSet waiting = holding.get(node) ? duplicates.get(keys[node]) : null;
    return waiting == null ? NodeIndex.ABSENT : waiting.firstInt();
  }

  /** The node holds its new key unless another does. Its old one is then without a holder. */
  public void set(int node, long key) {
    if (key == NO_KEY && key(node) == NO_KEY) return;
    synchronized (nodes) {
      if (key(node) != NO_KEY) release(node);
      if (node >= keys.length) keys = Arrays.copyOf(keys, Capacity.above(nodes.bound()));
      keys[node] = key;
      if (key == NO_KEY) return;
      keyed++;
      if (holders.first(key) == NodeIndex.ABSENT) {
        holders.add(node);
        holding.set(node);
      } else {
        duplicates.computeIfAbsent(key, first -> new IntLinkedOpenHashSet(1)).add(node);
      }
    }
  }

  private void release(int node) {
    keyed--;
    if (holding.get(node)) holders.remove(node);
    else if (duplicates.get(keys[node]).remove(node) && duplicates.get(keys[node]).isEmpty())
      duplicates.remove(keys[node]);
    holding.clear(node);
  }

  long bytes() {
    return 8L * keys.length + holders.bytes() + holding.size() / 8 + 150L * duplicates.size();
  }
}
