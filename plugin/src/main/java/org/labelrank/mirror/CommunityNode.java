package org.labelrank.mirror;

import static java.util.Objects.requireNonNull;
import static org.labelrank.api.CommunityTable.NO_ID;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.LinkShape;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.write.Item;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;

/** A community's node and its link to its parent, by the community's id. */
final class CommunityNode implements Item<OwnTransaction> {
  private final Blueprint blueprint;
  private final Directory directory;
  private final Links links;
  private final LongConsumer owe;

  /** {@code owe} hears of each community whose node was made for a link to it. */
  CommunityNode(Blueprint blueprint, Directory directory, LongConsumer owe) {
    this.blueprint = blueprint;
    this.directory = directory;
    this.owe = owe;
    links = new Links(blueprint, directory);
  }

  @Override
  public int write(OwnTransaction own, long id) {
    if (blueprint.row(id) == null) return 0;
    if (!tryLock(own, id)) return HELD;
    Node node = directory.find(own.tx(), id);
    if (node == null) node = create(own, id);
    else describe(node, id);
    int linked = link(own, node, blueprint.names.parent(), blueprint.parentOf(id));
    return linked == HELD ? HELD : 1 + linked;
  }

  /** Leaves the node one link of this shape, to that community, or none for NO_ID. */
  int link(OwnTransaction own, Node from, @Nullable LinkShape shape, long id) {
    if (shape == null) return 0;
    if (!own.tryLock(Internals.id(from))) return HELD;
    long target = directory.find(own.tx(), id) == null ? Directory.ABSENT : directory.node(id);
    boolean linked = id == NO_ID;
    List<Relationship> wrong = new ArrayList<>();
    for (Relationship link : links.from(from, shape)) {
      if (!linked && Internals.id(link.getOtherNode(from)) == target) linked = true;
      else wrong.add(link);
    }
    if (!linked && !tryLock(own, id)) return HELD;
    if (!wrong.stream().allMatch(own::tryDelete)) return HELD;
    if (linked) return Links.COST * wrong.size();
    Node to = directory.find(own.tx(), id);
    if (to == null) {
      to = create(own, id);
      owe.accept(id);
    }
    own.link(
            shape.reverse() ? to : from,
            shape.reverse() ? from : to,
            RelationshipType.withName(shape.type()))
        .setProperty(OwnNames.KEPT_BY, blueprint.model);
    return Links.COST * (wrong.size() + 1);
  }

  private boolean tryLock(OwnTransaction own, long id) {
    directory.reclaim(own.tx(), id, blueprint.header.createdAt());
    return directory.node(id) == Directory.ABSENT || own.tryLock(directory.node(id));
  }

  private Node create(OwnTransaction own, long id) {
    Node node = own.createNode(Stamp.MARKER);
    describe(node, id);
    directory.put(id, Internals.id(node));
    own.whenClosed(
        committed -> {
          if (!committed) directory.remove(id);
        });
    return node;
  }

  private void describe(Node node, long id) {
    if (!node.hasLabel(Stamp.MARKER)) node.addLabel(Stamp.MARKER);
    Stamp was = Stamp.of(node, blueprint.model);
    Map<String, @Nullable Object> values = blueprint.properties(requireNonNull(blueprint.row(id)));
    values.remove(OwnNames.STANDS_FOR);
    List<String> written = was == null ? List.of() : blueprint.furtherKeys(was);
    written.forEach(key -> values.putIfAbsent(key, null));
    Map<String, Object> present = node.getProperties(values.keySet().toArray(String[]::new));

    // Earlier releases did not write childCount, so a node may have one of the user's.
    Object children = present.get("childCount");
    if (children != null
        && !written.contains("childCount")
        && (was != null || !children.equals(values.get("childCount")))) values.remove("childCount");
    blueprint
        .stamp(id, blueprint.furtherKeys().stream().filter(values::containsKey).toList())
        .putOn(node, was);
    values.forEach(
        (key, value) -> {
          if (Objects.equals(present.get(key), value)) return;
          if (value == null) node.removeProperty(key);
          else node.setProperty(key, value);
        });
  }
}
