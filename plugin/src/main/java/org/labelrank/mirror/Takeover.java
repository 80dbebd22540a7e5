package org.labelrank.mirror;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.labelrank.config.OneTimeKeys.MAX_ID;

import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.View;
import org.labelrank.kernel.Scans;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.read.StoredIds;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.schema.ConstraintDefinition;
import org.neo4j.graphdb.schema.ConstraintType;

/**
 * What a detect must respect among the nodes that are there already: the uniqueness constraints on
 * its community label, and the versions of a dropped model's nodes that its seeds take over.
 */
public final class Takeover {

  private static final String REMEDY = " Choose another communityLabel, or drop the constraint.";

  private final Header header;
  private final Definition definition;

  /** By id: the nodes that a constraint keeps from sharing it with a new one. */
  private final Long2ObjectMap<Holder> holders = new Long2ObjectOpenHashMap<>();

  private final Long2LongMap turnovers = new Long2LongOpenHashMap();
  private long nextId;
  private long version;

  private record Holder(
      String elementId, String constraint, @Nullable Stamp stamp, boolean retired) {}

  /** Refuses a constraint that the model's nodes could not meet. */
  public Takeover(
      Transaction tx, Header header, List<Header> models, boolean overwrite, Control control) {
    this.header = header;
    definition = header.definition();
    String label = definition.mirror().label();
    if (label == null) return;
    for (ConstraintDefinition constraint : tx.schema().getConstraints(Label.label(label))) {
      // Other kinds, such as those of a graph type, have no keys to ask for.
      if (Stream.of(
              ConstraintType.UNIQUENESS,
              ConstraintType.NODE_KEY,
              ConstraintType.NODE_PROPERTY_EXISTENCE)
          .noneMatch(constraint::isConstraintType)) continue;
      List<String> keys =
          StreamSupport.stream(constraint.getPropertyKeys().spliterator(), false).toList();
      if (!concernsIds(constraint, keys, models)) continue;
      Scans.scan(
          tx.findNodes(Label.label(label)),
          control,
          node -> {
            if (!keys.contains("model")
                || definition.name().equals(node.getProperty("model", null)))
              hold(node, constraint.getName());
          });
    }
    if (!overwrite && !definition.mirror().aliases().isEmpty())
      Stamp.forAll(tx, definition.name(), control, this::refuseUsersValues);
    if (definition.seedProperty().isSet())
      Stamp.forAll(tx, definition.name(), control, this::inherit);
  }

  private boolean concernsIds(
      ConstraintDefinition constraint, List<String> keys, List<Header> models) {
    boolean unique =
        constraint.isConstraintType(ConstraintType.UNIQUENESS)
            || constraint.isConstraintType(ConstraintType.NODE_KEY);
    boolean required =
        constraint.isConstraintType(ConstraintType.NODE_PROPERTY_EXISTENCE)
            || constraint.isConstraintType(ConstraintType.NODE_KEY);
    Map<String, String> written = new Blueprint(header, null, () -> 0).livingKeys();
    List<String> ours = keys.stream().map(key -> written.getOrDefault(key, "")).toList();
    String name =
        "The constraint '"
            + constraint.getName()
            + "' on :"
            + definition.mirror().label()
            + " "
            + keys;
    if (required && ours.contains(""))
      throw new Refusal(name + " requires a property that new community nodes lack." + REMEDY);
    if (!unique || ours.contains("") || ours.contains(OwnNames.STANDS_FOR) || ours.contains("key"))
      return false;
    if (!ours.contains("id"))
      throw new Refusal(name + " allows each value once, but communities can share it." + REMEDY);
    for (Header other : keys.contains("model") ? List.<Header>of() : models) {
      if (!other.definition().name().equals(definition.name())
          && Objects.equals(other.definition().mirror().label(), definition.mirror().label()))
        throw new Refusal(
            name
                + " allows each id once, but the model '"
                + other.definition().name()
                + "' gives out the same ids under that label."
                + REMEDY);
    }
    return true;
  }

  private void refuseUsersValues(Node node, @Nullable Stamp stamp) {
    for (String name : stamp == null ? Set.<String>of() : definition.mirror().aliases().keySet()) {
      if (node.hasProperty(name)
          && !requireNonNullElse(requireNonNull(stamp).keys(), List.of()).contains(name))
        throw new Refusal(
            StoredIds.describe(node, name)
                + ", which the model did not write. Pass overwrite: true to replace such values, or choose another name in 'communityProperties'.");
    }
  }

  private void hold(Node node, String constraint) {
    Long id = Options.wholeNumber(node.getProperty("id", null));
    if (id == null || id > MAX_ID) return;
    nextId = Math.max(nextId, id + 1);
    holders.put(
        id.longValue(),
        new Holder(
            node.getElementId(),
            constraint,
            Stamp.of(node, definition.name()),
            Stamp.isRetired(node)));
  }

  private void inherit(Node node, @Nullable Stamp stamp) {
    if (stamp == null
        || stamp.generation() == header.createdAt()
        || Stamp.isRetired(node)
        || stamp.id() > MAX_ID) return;
    // Only a seed may lead to an old node, so all other ids start above theirs.
    nextId = Math.max(nextId, stamp.id() + 1);
    version = Math.max(version, number(node, "touchedVersion"));
    turnovers.put(stamp.id(), number(node, "turnover"));
  }

  private static long number(Node node, String key) {
    return Math.min(
        MAX_ID, requireNonNullElse(Options.wholeNumber(node.getProperty(key, null)), 0L));
  }

  /** Where a model starts that goes on from this checkpoint, or from none. */
  public Checkpoint start(@Nullable Checkpoint earlier) {
    return earlier == null ? Checkpoint.after(nextId, version) : earlier.withIdsFrom(nextId);
  }

  /** By id: those of the nodes that seeds can take over. */
  public Long2LongMap turnovers() {
    return turnovers;
  }

  /**
   * Refuses a result in which a seeded or lasting id is held by a node that will not be its own.
   */
  public void check(View view) {
    holders.forEach(
        (id, holder) -> {
          int level = view.levelOf(id);
          if (level < 0
              || (holder.stamp != null && holder.stamp.mayStandFor(header, level, holder.retired)))
            return;
          throw new Refusal(
              "The constraint '"
                  + holder.constraint
                  + "' allows each id once on :"
                  + definition.mirror().label()
                  + ", but community "
                  + id
                  + " needs the id that the node with element id '"
                  + holder.elementId
                  + "' has. Change that node's id or label, or leave out seedProperty. Nothing was written.");
        });
  }
}
