package org.labelrank.read;

import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.labelrank.config.OwnNames;
import org.labelrank.config.Projection;
import org.labelrank.kernel.Commit;
import org.labelrank.kernel.Internals;
import org.labelrank.scope.LinkSource;
import org.labelrank.scope.Scope;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.event.LabelEntry;
import org.neo4j.graphdb.event.TransactionData;

/**
 * Works out which ids one commit touches for one model. It runs on the committing thread, under the
 * flags' lock.
 */
final class Flagging implements LinkSource.Places {
  private final Flags flags;
  private final Scope scope;
  private final Projection projection;
  private final Notes notes;
  private final Commit commit;

  Flagging(Flags flags, Notes notes, Commit commit) {
    this.flags = flags;
    this.notes = notes;
    this.commit = commit;
    scope = flags.scope;
    projection = scope.projection();
  }

  void run() {
    noteNodes(commit.data());
    // After the nodes: a link counts only if both its ends may be in scope.
    each(commit.data().createdRelationships(), relationship -> noteLink(relationship, false));
    each(commit.data().deletedRelationships(), relationship -> noteLink(relationship, true));
    for (LinkSource source : flags.sources) source.noteChanges(commit, this);
    commit.forNodesThatChanged(flags.definition.properties(), this::noteEdit);
    commit.forNodesThatChanged(
        projection.watched(),
        id -> {
          if (flags.mayBeInScope(id) && !flags.isCommunityNode(id)) flags.add(notes.watched, id);
        });
    if (flags.definition.mirror().label() == null) return;
    commit.forNodesThatChanged(
        flags.definition.mirror().properties(),
        id -> {
          if (!commit.isOwn(id) && flags.mayBeCommunityNode(id)) flags.add(notes.mirrored, id);
        });
  }

  private void noteNodes(TransactionData data) {
    LongSet excluded = new LongOpenHashSet(0);
    for (String label : projection.excludedLabels())
      commit.forNodesThatGainedLabel(
          label,
          id -> {
            if (!flags.mayBeInScope(id)) excluded.add(id);
          });
    // A community node that gets its marker back leaves the models that took it for a user's.
    if (commit.isOwn())
      commit.forNodesThatGainedLabel(
          OwnNames.COMMUNITY,
          id -> {
            if (flags.hasMet(id)) flags.add(notes.nodes, id);
            else excluded.add(id);
          });
    LongConsumer mayCross =
        id -> {
          if (!excluded.contains(id)) flags.add(notes.nodes, id);
        };
    if (scope.takesAnyLabel())
      each(
          data.createdNodes(),
          node -> {
            if (!commit.isOwn(Internals.id(node))) mayCross.accept(Internals.id(node));
          });
    commit.forNodesThatChanged(projection.nodeProperties(), mayCross);
    each(
        data.assignedLabels(),
        entry -> {
          if (!excluded.contains(Internals.id(entry.node()))) noteLabel(entry);
        });
    each(data.removedLabels(), this::noteLabel);
    for (String label : scope.decidingLabels()) commit.forNodesThatChangedLabel(label, mayCross);
    each(
        data.deletedNodes(),
        node -> {
          long id = Internals.id(node);
          if (!commit.isOwn(id) && (flags.mayBeInScope(id) || flags.mayBeCommunityNode(id)))
            flags.add(notes.deleted, id);
        });
  }

  private void noteLabel(LabelEntry entry) {
    long id = Internals.id(entry.node());
    if (commit.isOwn(id)) return;
    boolean deleted = commit.data().isDeleted(entry.node());
    String label = entry.label().name();
    if (label.equals(OwnNames.COMMUNITY) || label.equals(flags.definition.mirror().label()))
      flags.add(notes.mirrored, id);
    if (scope.dependsOn(label)) flags.add(deleted ? notes.deleted : notes.nodes, id);
    else if (!deleted && !notes.nodes.contains(id) && flags.mayBeInScope(id))
      flags.add(notes.relabelled, id);
  }

  private void noteLink(Relationship relationship, boolean deleted) {
    long start = Internals.startId(relationship);
    long end = Internals.endId(relationship);
    if (!commit.isOwn(relationship)) {
      String type = relationship.getType().name();
      for (LinkSource source : flags.sources)
        source.noteRelationship(type, start, end, deleted, this);
      if (flags.definition.mirror().isLinkType(type)) {
        if (flags.mayBeCommunityNode(end)) flags.add(notes.mirrored, start);
        if (flags.mayBeCommunityNode(start)) flags.add(notes.mirrored, end);
      }
    }
    if (flags.reads.readSince(start, commit.beganNanos())) flags.add(notes.overlapped, start);
    if (flags.reads.readSince(end, commit.beganNanos())) flags.add(notes.overlapped, end);
  }

  @Override
  public void pair(long start, long end, boolean deleted) {
    if (!flags.mayBeInScope(start)
        || !flags.mayBeInScope(end)
        || flags.isCommunityNode(start)
        || flags.isCommunityNode(end)) return;
    addPair(notes.pairs, start, end);
    if (deleted && !notes.deleted.contains(start) && !notes.deleted.contains(end))
      addPair(notes.unlinked, start, end);
  }

  private void addPair(LongList pairs, long start, long end) {
    int size = pairs.size();
    if (size > 0 && pairs.getLong(size - 2) == start && pairs.getLong(size - 1) == end) return;
    flags.add(pairs, start);
    flags.add(pairs, end);
  }

  private void noteEdit(long id) {
    if (commit.isOwn(id)) return;
    if (flags.mayBeInScope(id)) flags.add(notes.edited, id);
    if (!scope.coversAllNodes() && (flags.isLoading() || !flags.mayBeInScope(id)))
      flags.seeForeignValues();
  }

  private <T> void each(Iterable<T> entries, Consumer<T> action) {
    for (Iterator<T> rest = entries.iterator(); !flags.hasOverflowed() && rest.hasNext(); )
      action.accept(rest.next());
  }
}
