package org.labelrank.scope;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.LinkNode;
import org.labelrank.config.Orientation;
import org.labelrank.config.Weighting;
import org.labelrank.kernel.Commit;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scan;
import org.labelrank.kernel.Scans;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.LabelEntry;

/** Each link node is a link from each of its "from" neighbours to each of its "to" neighbours. */
public final class NodeLinks implements LinkSource {
  /** The links of one node grow with the square of its degree, so they are bounded. */
  public static final int MAX_LINKS = 1000;

  /**
   * The distinct neighbours of a link node, ascending. If they are {@code mutual}, both sides are
   * the same, and each pair of them is one link.
   */
  public record Ends(long[] from, long[] to, boolean mutual) {
    long links() {
      return mutual ? from.length * (from.length - 1L) / 2 : (long) from.length * to.length;
    }

    public boolean areTooMany() {
      return links() > MAX_LINKS;
    }
  }

  private final Scope scope;
  private final Map<String, LinkNode> byLabel;

  public NodeLinks(Scope scope) {
    this.scope = scope;
    byLabel = scope.projection().linkNodes();
  }

  /** The label under which the node is a link, the first by name if it has several; or null. */
  public @Nullable String labelOf(Node node) {
    String first = null;
    for (Label label : node.getLabels()) {
      String name = label.name();
      if (scope.projection().excludedLabels().contains(name)) return null;
      if (byLabel.containsKey(name) && (first == null || name.compareTo(first) < 0)) first = name;
    }
    return first;
  }

  /** Those in scope or not, as a node with this label has them. */
  public Ends ends(Node node, String label, Control control) {
    LinkNode rule = requireNonNull(byLabel.get(label));
    LongList from = new LongArrayList(2);
    LongList to = new LongArrayList(2);
    LongList peers = new LongArrayList(0);
    long id = Internals.id(node);
    Scans.scan(
        node.getRelationships(),
        control,
        relationship -> {
          boolean incoming = Internals.endId(relationship) == id;
          String type = relationship.getType().name();
          long other = incoming ? Internals.startId(relationship) : Internals.endId(relationship);
          LinkNode.Side side = rule.side(type, incoming);
          if (side != LinkNode.Side.NEITHER) (side == LinkNode.Side.FROM ? from : to).add(other);
          if (rule.isMutual(type)) peers.add(other);
        });
    return peers.isEmpty() || (!from.isEmpty() && !to.isEmpty())
        ? new Ends(distinct(from), distinct(to), false)
        : new Ends(distinct(peers), distinct(peers), true);
  }

  /** Whether it is a link node that gives no link, wherever its neighbours are. */
  public boolean isBarren(Node node) {
    String label = labelOf(node);
    return label != null && ends(node, label, Control.NONE).links() == 0;
  }

  /** Whether any link node can link the neighbours of one side to each other. */
  public boolean mayBeMutual() {
    return byLabel.values().stream()
        .anyMatch(rule -> rule.from().stream().anyMatch(rule::isMutual));
  }

  private static long[] distinct(LongList ids) {
    return ids.size() < 2 ? ids.toLongArray() : ids.longStream().sorted().distinct().toArray();
  }

  @Override
  public void forAll(Scan scan, Control control, Visitor visitor) {
    for (String label : byLabel.keySet())
      scan.nodes(
          label,
          control,
          node -> {
            if (label.equals(labelOf(node))) visit(node, label, control, visitor);
          });
  }

  @Override
  public void forNode(Node node, Direction direction, Control control, Visitor visitor) {
    long id = Internals.id(node);
    LongSet met = new LongOpenHashSet();
    Scans.scan(
        node.getRelationships(),
        control,
        relationship -> {
          String type = relationship.getType().name();
          boolean incoming = Internals.startId(relationship) == id;
          if (byLabel.values().stream()
              .allMatch(rule -> rule.side(type, incoming) == LinkNode.Side.NEITHER)) return;
          Node other = relationship.getOtherNode(node);
          String label = labelOf(other);
          if (label == null || !met.add(Internals.id(other))) return;
          visit(
              other,
              label,
              control,
              (carrier, start, end, weighting, fault) -> {
                if ((start == id && direction != Direction.INCOMING)
                    || (end == id && direction != Direction.OUTGOING))
                  visitor.visit(carrier, start, end, weighting, fault);
              });
        });
  }

  private void visit(Node node, String label, Control control, Visitor visitor) {
    Ends ends = ends(node, label, control);
    if (ends.links() == 0) visitor.barren(node);
    if (ends.areTooMany()) ends = inScope(node, ends, control);
    Weighting weighting = requireNonNull(byLabel.get(label)).weighting();
    if (ends.areTooMany()) {
      // One pair stands for all, so that it is counted once.
      visitor.visit(
          node,
          ends.from[0],
          ends.to[ends.mutual ? 1 : 0],
          weighting,
          "would give " + ends.links() + " links, but at most " + MAX_LINKS + " are allowed");
      return;
    }
    for (long start : ends.from) {
      for (long end : ends.to) {
        if (!ends.mutual
            || start < end
            || (start > end && weighting.orientation() != Orientation.UNDIRECTED))
          visitor.visit(node, start, end, weighting, null);
      }
    }
  }

  private Ends inScope(Node node, Ends all, Control control) {
    LongSet inside = new LongOpenHashSet();
    Scans.scan(
        node.getRelationships(),
        control,
        relationship -> {
          Node other = relationship.getOtherNode(node);
          if (scope.contains(other)) inside.add(Internals.id(other));
        });
    return new Ends(
        Arrays.stream(all.from).filter(inside::contains).toArray(),
        Arrays.stream(all.to).filter(inside::contains).toArray(),
        all.mutual);
  }

  /** Too few only where link nodes have several neighbours on both sides. */
  @Override
  public long atMost(Transaction tx) {
    return byLabel.keySet().stream()
        .mapToLong(
            label ->
                Math.max(
                    Internals.countNodes(tx, label), Internals.countRelationships(tx, label, null)))
        .sum();
  }

  @Override
  public void noteRelationship(String type, long start, long end, boolean deleted, Places places) {
    for (LinkNode rule : byLabel.values()) {
      places.linkNodeEnd(end, start, rule.side(type, true), deleted);
      places.linkNodeEnd(start, end, rule.side(type, false), deleted);
    }
  }

  @Override
  public void noteChanges(Commit commit, Places places) {
    for (LinkNode rule : byLabel.values())
      commit.forNodesThatChanged(
          scope.projection().relationshipProperties(rule.weighting()),
          node -> places.linkNode(node, false));
    for (String label : scope.projection().outsideLabels())
      commit.forNodesThatChangedLabel(label, node -> places.linkNode(node, true));
    // The labels of a deleted node are listed only here.
    for (LabelEntry entry : commit.data().removedLabels()) {
      if (byLabel.containsKey(entry.label().name()))
        places.linkNode(Internals.id(entry.node()), true);
    }
  }
}
