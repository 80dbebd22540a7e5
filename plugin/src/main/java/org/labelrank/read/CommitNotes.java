package org.labelrank.read;

import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.labelrank.config.LinkNode;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Commit;
import org.labelrank.kernel.Internals;
import org.labelrank.scope.LinkSource;
import org.labelrank.scope.Scope;
import org.labelrank.values.Key;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.event.LabelEntry;
import org.neo4j.graphdb.event.PropertyEntry;
import org.neo4j.graphdb.event.TransactionData;

/**
 * Works out which ids one commit touches for one model. It runs on the committing thread, under the
 * inbox's lock.
 */
final class CommitNotes implements LinkSource.Places {
  private final Inbox inbox;
  private final Scope scope;

  private final Notes notes;
  private final Commit commit;

  CommitNotes(Inbox inbox, Notes notes, Commit commit) {
    this.inbox = inbox;
    this.notes = notes;
    this.commit = commit;
    scope = inbox.scope;
  }

  void run() {
    noteNodes(commit.data());
    if (!inbox.watchlist.keyProperties().isEmpty()) noteKeys(commit.data());
    // After the nodes: a link counts only if both its ends may be in scope.
    each(commit.data().createdRelationships(), relationship -> noteLink(relationship, false));
    each(commit.data().deletedRelationships(), relationship -> noteLink(relationship, true));
    for (LinkSource source : inbox.sources) source.noteChanges(commit, this);
    commit.forNodesThatChanged(inbox.definition.properties(), this::noteEdit);
    commit.forNodesThatChanged(
        inbox.watchlist.traitProperties(),
        id -> {
          if (inbox.mayBeInScope(id) && !inbox.isCommunityNode(id)) inbox.add(notes.watched, id);
        });
    if (inbox.definition.mirror().label() == null) return;
    commit.forNodesThatChanged(
        inbox.definition.mirror().properties(),
        id -> {
          if (!commit.isOwn(id) && inbox.mayBeCommunityNode(id)) inbox.add(notes.mirrored, id);
        });
  }

  private void noteNodes(TransactionData data) {
    LongSet excluded = new LongOpenHashSet(0);
    for (String label : inbox.watchlist.outsideLabels())
      commit.forNodesThatGainedLabel(
          label,
          id -> {
            if (!inbox.mayBeInScope(id)) excluded.add(id);
          });
    // A community node that gets its marker back leaves the models that took it for a user's.
    if (commit.isOwn())
      commit.forNodesThatGainedLabel(
          OwnNames.COMMUNITY,
          id -> {
            if (inbox.hasMet(id)) inbox.add(notes.nodes, id);
            else excluded.add(id);
          });
    if (commit.isOwn())
      commit.forNodesThatGainedLabel(
          OwnNames.SNAPSHOT,
          id -> {
            if (inbox.hasMet(id)) inbox.add(notes.nodes, id);
          });
    LongConsumer mayCross =
        id -> {
          if (!excluded.contains(id)) inbox.add(notes.nodes, id);
        };
    if (scope.takesAnyLabel())
      each(
          data.createdNodes(),
          node -> {
            if (!commit.isOwn(Internals.id(node))) mayCross.accept(Internals.id(node));
          });
    commit.forNodesThatChanged(inbox.watchlist.nodeProperties(), mayCross);
    each(
        data.assignedLabels(),
        entry -> {
          if (!excluded.contains(Internals.id(entry.node()))) noteLabel(entry);
        });
    each(data.removedLabels(), this::noteLabel);
    for (String label : inbox.watchlist.decidingLabels())
      commit.forNodesThatChangedLabel(label, mayCross);
    each(
        data.deletedNodes(),
        node -> {
          long id = Internals.id(node);
          if (!commit.isOwn(id)
              && (inbox.mayBeInScope(id) || inbox.mayBeCommunityNode(id) || inbox.hasDeparted(id)))
            inbox.add(notes.deleted, id);
        });
  }

  private void noteKeys(TransactionData data) {
    commit.forNodesThatChanged(
        inbox.watchlist.keyProperties(),
        id -> {
          if (!commit.isOwn(id) && inbox.mayBeInScope(id) && !inbox.isCommunityNode(id))
            inbox.add(notes.nodes, id);
        });
    each(data.removedNodeProperties(), this::noteFormerKey);
    each(data.assignedNodeProperties(), this::noteFormerKey);
  }

  private void noteFormerKey(PropertyEntry<Node> entry) {
    if (!inbox.watchlist.keyProperties().contains(entry.key())) return;
    long id = Internals.id(entry.entity());
    Object value = Key.valueOf(entry.previouslyCommittedValue());
    if (value != null && (notes.deleted.contains(id) || notes.nodes.contains(id)))
      notes.addKeyValue(id, value);
  }

  private void noteLabel(LabelEntry entry) {
    long id = Internals.id(entry.node());
    if (commit.isOwn(id)) return;
    boolean deleted = commit.data().isDeleted(entry.node());
    String label = entry.label().name();
    if (label.equals(OwnNames.COMMUNITY) || label.equals(inbox.definition.mirror().label()))
      inbox.add(notes.mirrored, id);
    if (scope.dependsOn(label)) inbox.add(deleted ? notes.deleted : notes.nodes, id);
    else if (!deleted && !notes.nodes.contains(id) && inbox.mayBeInScope(id))
      inbox.add(notes.relabelled, id);
  }

  private void noteLink(Relationship relationship, boolean deleted) {
    long start = Internals.startId(relationship);
    long end = Internals.endId(relationship);
    if (!commit.isOwn(relationship)) {
      String type = relationship.getType().name();
      for (LinkSource source : inbox.sources)
        source.noteRelationship(type, start, end, deleted, this);
      if (inbox.definition.mirror().isLinkType(type)) {
        if (inbox.mayBeCommunityNode(end)) inbox.add(notes.mirrored, start);
        if (inbox.mayBeCommunityNode(start)) inbox.add(notes.mirrored, end);
      }
    }
    if (inbox.reads.readSince(start, commit.beganNanos())) inbox.add(notes.overlapped, start);
    if (inbox.reads.readSince(end, commit.beganNanos())) inbox.add(notes.overlapped, end);
  }

  @Override
  public void pair(long start, long end, boolean deleted) {
    if (!inbox.mayBeInScope(start)
        || !inbox.mayBeInScope(end)
        || inbox.isCommunityNode(start)
        || inbox.isCommunityNode(end)) return;
    addPair(notes.pairs, start, end);
    if (deleted && !notes.deleted.contains(start) && !notes.deleted.contains(end))
      addPair(notes.unlinked, start, end);
  }

  @Override
  public void linkNode(long node, boolean relabelled) {
    if (relabelled) inbox.add(notes.formerLinkNodes, node);
    if (relabelled || !inbox.isSurelyMember(node)) inbox.add(notes.linkNodes, node);
  }

  @Override
  public void linkNodeEnd(long node, long neighbour, LinkNode.Side side, boolean deleted) {
    if (side == LinkNode.Side.NEITHER
        || !inbox.mayBeInScope(neighbour)
        || inbox.isSurelyMember(node)) return;
    inbox.add(notes.linkNodes, node);
    if (!deleted) return;
    inbox.add(notes.lostEnds, node);
    inbox.add(notes.lostEnds, side == LinkNode.Side.FROM ? neighbour : ~neighbour);
  }

  private void addPair(LongList pairs, long start, long end) {
    int size = pairs.size();
    if (size > 0 && pairs.getLong(size - 2) == start && pairs.getLong(size - 1) == end) return;
    inbox.add(pairs, start);
    inbox.add(pairs, end);
  }

  private void noteEdit(long id) {
    if (!commit.isOwn(id) && inbox.mayBeInScope(id)) inbox.add(notes.edited, id);
  }

  private <T> void each(Iterable<T> entries, Consumer<T> action) {
    for (Iterator<T> rest = entries.iterator(); !inbox.hasOverflowed() && rest.hasNext(); )
      action.accept(rest.next());
  }
}
