package org.labelrank.mirror;

import static org.labelrank.api.CommunityTable.NO_ID;

import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.MirrorNames;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.write.Item;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;

/**
 * What the model no longer wants of a marked node, by the node's id: some links, or the node
 * itself. A node that holds anything of a user's stays, retired, unless the model says to delete
 * it.
 *
 * @param owe hears of a node that has more links to delete than one turn takes
 */
record Leftovers(Blueprint blueprint, Directory directory, LongConsumer owe)
    implements Item<OwnTransaction> {
  @Override
  public int write(OwnTransaction own, long nodeId) {
    // Whoever is writing to the node, or linking to it, holds one of these locks.
    if (!own.tryLockForDelete(nodeId)) return HELD;
    Node node = Internals.node(own.tx(), nodeId);
    long id = directory.stands(own.tx(), nodeId);
    if (node == null || (id == NO_ID && !node.hasLabel(Stamp.MARKER))) return 0;
    Stamp stamp = blueprint.row(id) == null ? stampOfEnded(node, id) : null;
    boolean deletesAll =
        stamp != null
            && blueprint.names.onEnd() == MirrorNames.OnEnd.DELETE
            && !Stamp.isRetired(node);
    Links links = new Links(blueprint, directory);
    List<Relationship> unwanted;
    try (Stream<Relationship> all = node.getRelationships().stream()) {
      unwanted =
          all.filter(
                  link ->
                      deletesAll
                          || (Links.isKeptBy(link, blueprint.model) && !links.isWanted(link)))
              .limit(Links.A_TURN)
              .toList();
    }
    int deleted = (int) unwanted.stream().filter(own::tryDelete).count();
    if (deleted == 0 && !unwanted.isEmpty()) return HELD;
    if (deleted < unwanted.size() || deleted == Links.A_TURN) owe.accept(nodeId);
    else if (stamp != null) end(own, node, id, stamp, !deletesAll && holdsAUsers(node, stamp));
    return 1 + Links.COST * deleted;
  }

  /** A node that lost its marks just before its community's end gets them back. */
  private @Nullable Stamp stampOfEnded(Node node, long id) {
    if (id != NO_ID && !node.hasLabel(Stamp.MARKER)) node.addLabel(Stamp.MARKER);
    if (id != NO_ID && Stamp.of(node, blueprint.model) == null)
      blueprint.stamp(id, blueprint.furtherKeys()).putOn(node, null);
    return Stamp.of(node, blueprint.model);
  }

  private void end(OwnTransaction own, Node node, long id, Stamp stamp, boolean stays) {
    // A community that is only too small gets its retired node back when it grows.
    if (!stays || blueprint.level(id) < 0)
      own.whenClosed(
          committed -> {
            if (committed) directory.remove(id);
          });
    directory.setRetired(Internals.id(node), stays);
    if (stays && blueprint.mayReturn(stamp)) directory.keep(stamp.id(), Internals.id(node));
    if (stays) retire(node, stamp);
    else node.delete();
  }

  private void retire(Node node, Stamp stamp) {
    if (!Stamp.isRetired(node))
      node.setProperty("retiredVersion", blueprint.endOf(stamp).version());
    node.setProperty("size", 0L);
    if (blueprint.furtherKeys(stamp).contains("childCount")) node.setProperty("childCount", 0L);
    // A community that was only too small when its node retired can merge later.
    if (!node.hasProperty("successorId") && blueprint.endOf(stamp).successor() != NO_ID)
      node.setProperty("successorId", blueprint.endOf(stamp).successor());
    blueprint
        .names
        .aliases()
        .forEach(
            (name, source) -> {
              Object value =
                  source.equals("key")
                      ? stamp.key()
                      : source.equals("createdAt") || !MirrorNames.SOURCES.contains(source)
                          ? null
                          : node.getProperty(source, null);
              if (value != null) node.setProperty(name, value);
            });
    blueprint.retired(stamp).putOn(node, stamp);
  }

  private boolean holdsAUsers(Node node, Stamp stamp) {
    boolean theirs = node.hasRelationship();
    for (Label label : node.getLabels())
      theirs |= !label.name().equals(OwnNames.COMMUNITY) && !label.name().equals(stamp.label());
    for (String key : node.getPropertyKeys())
      theirs |=
          !OwnNames.COMMUNITY_PROPERTIES.contains(key)
              && !blueprint.furtherKeys(stamp).contains(key);
    return theirs;
  }
}
