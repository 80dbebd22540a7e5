package org.labelrank.read;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.ArrayList;
import java.util.List;

/** The ids that commits have touched. They say where to look, not what changed. */
public final class Notes {
  private static final int MAX_KEY_VALUES = 8;

  /** The ends of relationships, two by two. */
  public final LongArrayList pairs = new LongArrayList();

  /** Nodes that may have entered or left the scope. */
  public final LongLinkedOpenHashSet nodes = new LongLinkedOpenHashSet();

  /** Their ids may belong to other nodes by now. */
  public final LongLinkedOpenHashSet deleted = new LongLinkedOpenHashSet();

  /** Nodes on which a user wrote one of the model's properties. */
  public final LongLinkedOpenHashSet edited = new LongLinkedOpenHashSet();

  /** Nodes whose relationships changed while they were read. */
  public final LongLinkedOpenHashSet overlapped = new LongLinkedOpenHashSet();

  /** Nodes whose labels changed within the scope. They are not flagged. */
  public final LongLinkedOpenHashSet relabelled = new LongLinkedOpenHashSet();

  /** Nodes on which a watched property changed. */
  public final LongLinkedOpenHashSet watched = new LongLinkedOpenHashSet();

  /** Those of the pairs that lost a relationship, for which another may stand now. */
  public final LongArrayList unlinked = new LongArrayList();

  /**
   * Community nodes that a user changed, and nodes whose link to one a user changed. They are not
   * flagged.
   */
  public final LongLinkedOpenHashSet mirrored = new LongLinkedOpenHashSet();

  /** Nodes that may be link nodes, and whose properties or neighbours have changed. */
  public final LongLinkedOpenHashSet linkNodes = new LongLinkedOpenHashSet();

  /** Those that may have been link nodes until now. */
  public final LongLinkedOpenHashSet formerLinkNodes = new LongLinkedOpenHashSet();

  /**
   * Two by two: such a node, and a neighbour that it has lost. A "to" neighbour stands as its
   * complement.
   */
  public final LongArrayList lostEnds = new LongArrayList();

  /**
   * By node: what its key properties held. Once the node is gone, only the journal could tell that.
   */
  private final Long2ObjectMap<List<Object>> keyValues = new Long2ObjectOpenHashMap<>(0);

  private long keyCharacters;

  void addKeyValue(long node, Object value) {
    List<Object> values = keyValues.computeIfAbsent(node, first -> new ArrayList<>(1));
    if (values.size() == MAX_KEY_VALUES || values.contains(value)) return;
    values.add(value);
    keyCharacters += value instanceof String text ? text.length() : 0;
  }

  List<Object> keyValues(long node) {
    return keyValues.getOrDefault(node, List.of());
  }

  boolean touches(long node) {
    return nodes.contains(node) || deleted.contains(node) || edited.contains(node);
  }

  /** Long keys count too, so that it bounds the memory. */
  public int size() {
    return (int) (keyCharacters / 100)
        + linkNodes.size()
        + formerLinkNodes.size()
        + lostEnds.size() / 2
        + pairs.size() / 2
        + nodes.size()
        + deleted.size()
        + edited.size()
        + overlapped.size()
        + relabelled.size()
        + watched.size()
        + mirrored.size()
        + unlinked.size() / 2;
  }

  /** Adds every flagged id, with repeats. */
  public void addTo(LongArrayList ids) {
    ids.addAll(pairs);
    ids.addAll(nodes);
    ids.addAll(deleted);
    ids.addAll(edited);
    ids.addAll(overlapped);
    ids.addAll(watched);
    ids.addAll(linkNodes);
  }
}
