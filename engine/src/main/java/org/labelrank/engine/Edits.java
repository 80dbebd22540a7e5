package org.labelrank.engine;

import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.labelrank.graph.Decisions;
import org.labelrank.graph.Editor;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Identities;
import org.labelrank.graph.NodeIndex;
import org.labelrank.partition.Changes;

/** Changes to the graph, by node id. One that names an absent node does nothing. */
public final class Edits {
  private final NodeIndex nodes;
  private final Editor editor;
  private final Changes changes;

  private final Identities identities;
  private final View view;

  /**
   * By identity: where the members stood before an edit changed that, which no later step could
   * look up.
   */
  private final Long2ObjectMap<Former> edited;

  private final Decisions decisions;

  Edits(View view, Editor editor, Changes changes, Long2ObjectMap<Former> edited) {
    this.view = view;
    this.edited = edited;
    Graph graph = view.graph();
    identities = graph.identities();
    nodes = graph.nodes();
    decisions = graph.decisions();
    this.editor = editor;
    this.changes = changes;
  }

  /** Adds an absent node, without links. */
  public void addNode(long id, Traits traits) {
    editor.addNode(id, traits.tenant());
    setTraits(id, traits);
  }

  /** The tenant stays. To change it, remove the node and add it again. */
  public void setTraits(long id, Traits traits) {
    if (!has(id, id)) return;
    remember(nodes.indexOf(id));
    setKey(nodes.indexOf(id), traits.key());
    editor.setTraits(nodes.indexOf(id), traits.counted(), traits.maxDegree());
    editor.setDigest(nodes.indexOf(id), traits.digest());
    editor.setValues(nodes.indexOf(id), traits.values());
  }

  /** Removes the node and its links. */
  public void removeNode(long id) {
    if (!has(id, id)) return;
    remember(nodes.indexOf(id));
    setKey(nodes.indexOf(id), Traits.NO_KEY);
    editor.removeNode(nodes.indexOf(id));
  }

  /** Has other nodes take the place of these, which must hold keys. Links and communities stay. */
  public void renumber(Long2LongMap newIds) {
    int[] some = newIds.keySet().longStream().mapToInt(nodes::indexOf).toArray();
    for (int node : some) remember(node);
    changes.renumber(some, Arrays.stream(some).mapToLong(nodes::id).map(newIds).toArray());
  }

  private void remember(int node) {
    long id = nodes.id(node);
    edited.computeIfAbsent(identities.of(node), first -> new Former(id, view.standing(id)));
  }

  /** A duplicate takes the node's old key over. */
  private void setKey(int node, long key) {
    if (identities.key(node) == key) return;
    int next = identities.nextHolder(node);
    identify(node, key);
    if (next == NodeIndex.ABSENT) return;
    remember(next);
    identify(next, identities.key(next));
  }

  private void identify(int node, long key) {
    changes.setKey(node, key);
    edited.putIfAbsent(identities.of(node), new Former(nodes.id(node), Standing.ABSENT));
  }

  /** 0 removes the link, and the present weight changes nothing. */
  public void setWeight(long from, long to, double weight) {
    if (has(from, to)) editor.setWeight(nodes.indexOf(from), nodes.indexOf(to), weight);
  }

  /** A hash of what users watch on the relationships between two nodes. */
  public void setDigest(long a, long b, int digest) {
    if (has(a, b)) editor.setDigest(nodes.indexOf(a), nodes.indexOf(b), digest);
  }

  /** What users have decided about two nodes, as the bits of {@link IdentityRules}. */
  public void setDecision(long a, long b, int decision) {
    if (has(a, b)) editor.setDecision(nodes.indexOf(a), nodes.indexOf(b), decision);
  }

  /** A relationship between these nodes has changed, even if their link has not. */
  public void touch(long a, long b) {
    if (has(a, b)) changes.stir(nodes.indexOf(a), nodes.indexOf(b));
  }

  /** Of a present node: those that it has a link or a decision with, hubs included. */
  public LongStream neighbours(long id) {
    int node = nodes.indexOf(id);
    return IntStream.concat(
            Arrays.stream(editor.neighbours(node)), Arrays.stream(decisions.others(node, ~0)))
        .mapToLong(nodes::id);
  }

  public int degree(long id) {
    return editor.degree(nodes.indexOf(id));
  }

  private boolean has(long a, long b) {
    return nodes.indexOf(a) != NodeIndex.ABSENT && nodes.indexOf(b) != NodeIndex.ABSENT;
  }
}
