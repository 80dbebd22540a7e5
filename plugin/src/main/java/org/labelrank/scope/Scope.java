package org.labelrank.scope;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.FigureInput;
import org.labelrank.config.Identity;
import org.labelrank.config.LabelRule;
import org.labelrank.config.OwnNames;
import org.labelrank.config.Projection;
import org.labelrank.config.ValueColumns;
import org.labelrank.engine.Traits;
import org.labelrank.kernel.Scan;
import org.labelrank.kernel.Scans;
import org.labelrank.values.Key;
import org.labelrank.values.Scalar;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** A projection applied to Neo4j's nodes and relationships. */
public record Scope(Projection projection, PropertyConflicts conflicts) {

  /** Whether every node but the plugin's own is in scope. */
  public boolean coversAllNodes() {
    return takesAnyLabel()
        && projection.excludedLabels().isEmpty()
        && projection.linkNodes().isEmpty()
        && projection.tenantProperty() == null
        && projection.byLabel().isEmpty()
        && projection.nodeFilter().tests().isEmpty();
  }

  /** Whether nodes with the same labels are in or out alike, and have the same traits. */
  public boolean goesByLabelsAlone() {
    return projection.nodeProperties().isEmpty()
        && projection.watched().isEmpty()
        && projection.values().width() == 0
        && !projection.keyProperty().isSet();
  }

  public boolean takesAnyLabel() {
    return projection.labels().isEmpty();
  }

  /** The node's tenant; null if it has none, or the model has no tenants. */
  public @Nullable Object tenant(Node node) {
    Object value =
        projection.tenantProperty() == null
            ? null
            : node.getProperty(projection.tenantProperty(), null);
    return value == null ? null : Projection.tenant(value);
  }

  /** Null if the node has none. Another node may have it too. */
  public @Nullable Key key(Node node) {
    Object value = projection.keyProperty().read(node);
    return value == null ? null : new Key(tenant(node), value);
  }

  /** The same as {@link Traits#key}. */
  public long keyHash(Node node) {
    Key key = key(node);
    return key == null ? Traits.NO_KEY : key.identity();
  }

  /** Whether gaining or losing this label can move a node in or out, or change its traits. */
  public boolean dependsOn(String label) {
    return projection.labels().contains(label)
        || projection.byLabel().containsKey(label)
        || projection.keyProperty().byLabel().containsKey(label)
        || projection.memberLabels().contains(label)
        || projection.values().labels().contains(label)
        || projection.excludedLabels().contains(label)
        || projection.linkNodes().containsKey(label)
        || conflicts.seniorLabels().contains(label)
        || label.startsWith(OwnNames.LABEL_PREFIX);
  }

  public boolean contains(Node node) {
    return contains(node, node.getLabels());
  }

  /**
   * What keeps the node out of the scope, as the end of a sentence that starts with the node; or
   * null.
   */
  public @Nullable String exclusion(Node node) {
    if (contains(node)) return null;
    Iterable<Label> labels = node.getLabels();
    String key =
        hasAny(node, projection.excludedLabels())
            ? "excludeLabels"
            : hasAny(node, projection.linkNodes().keySet())
                ? "linkNodes"
                : !takesAnyLabel() && !hasAny(node, projection.labels()) ? "nodeLabels" : null;
    if (key == null && !admits(labels))
      return hasAny(node, conflicts.seniorLabels())
          ? "belongs to an older model that writes the same property"
          : "is one of the plugin's own";
    if (key == null)
      key =
          !passesItsLabelsFilters(node, labels)
              ? "nodeLabels"
              : !projection.nodeFilter().passes(name -> node.getProperty(name, null))
                  ? "nodeFilter"
                  : "tenantProperty";
    return "is out of scope by '" + key + "'";
  }

  /** Spares a caller who has the node's labels a second read. */
  public boolean contains(Node node, Iterable<Label> labels) {
    return admits(labels)
        && passesItsLabelsFilters(node, labels)
        && projection.nodeFilter().passes(key -> node.getProperty(key, null))
        && (projection.tenantProperty() == null || node.hasProperty(projection.tenantProperty()));
  }

  private boolean passesItsLabelsFilters(Node node, Iterable<Label> labels) {
    for (LabelRule rule : rules(labels)) {
      if (!rule.filter().passes(key -> node.getProperty(key, null))) return false;
    }
    return true;
  }

  List<LabelRule> rules(Iterable<Label> labels) {
    if (projection.byLabel().isEmpty()) return List.of();
    List<LabelRule> rules = new ArrayList<>(1);
    for (Label label : labels)
      Optional.ofNullable(projection.byLabel().get(label.name())).ifPresent(rules::add);
    if (rules.isEmpty())
      Optional.ofNullable(projection.byLabel().get(Projection.ALL)).ifPresent(rules::add);
    return rules;
  }

  /** Of a node in scope. */
  public int maxDegree(Iterable<Label> labels) {
    int maxDegree = projection.maxDegree();
    for (LabelRule rule : rules(labels)) maxDegree = Math.min(maxDegree, rule.maxDegree());
    return maxDegree;
  }

  /** Of a node in scope; null if it has just lost its tenant. */
  public @Nullable Traits traits(Node node, Iterable<Label> labels) {
    Object tenant = tenant(node);
    if (tenant == null && projection.tenantProperty() != null) return null;
    return new Traits(
        tenant,
        isMember(labels),
        maxDegree(labels),
        digest(node, projection.watched()),
        values(node, isMember(labels)),
        keyHash(node));
  }

  List<@Nullable Object> values(Node node, boolean member) {
    ValueColumns columns = projection.values();
    if (columns.width() == 0) return List.of();
    List<@Nullable Object> values = new ArrayList<>(columns.width());
    for (FigureInput input : columns.inputs())
      values.add(
          covers(input, node, member) ? input.valueOf(key -> node.getProperty(key, null)) : null);
    for (String property : columns.identity().properties())
      values.add(member ? Identity.code(node.getProperty(property, null)) : null);
    for (String label : columns.hubLabels())
      values.add(FigureInput.flag(node.hasLabel(Label.label(label))));
    return values;
  }

  static boolean covers(FigureInput input, Node node, boolean member) {
    return input.covers(member, label -> node.hasLabel(Label.label(label)));
  }

  boolean isMember(Iterable<Label> labels) {
    if (projection.memberLabels().isEmpty()) return true;
    for (Label label : labels) {
      if (projection.memberLabels().contains(label.name())) return true;
    }
    return false;
  }

  public boolean admits(Iterable<Label> labels) {
    boolean labelled = takesAnyLabel();
    for (Label label : labels) {
      String name = label.name();
      if (name.startsWith(OwnNames.LABEL_PREFIX)
          || conflicts.seniorLabels().contains(name)
          || projection.excludedLabels().contains(name)
          || projection.linkNodes().containsKey(name)) return false;
      labelled = labelled || projection.labels().contains(name);
    }
    return labelled;
  }

  /** The labels of users that {@link #dependsOn} knows. */
  public List<String> decidingLabels() {
    return Stream.of(
            projection.labels(),
            projection.byLabel().keySet(),
            projection.keyProperty().byLabel().keySet(),
            projection.memberLabels(),
            projection.values().labels(),
            projection.outsideLabels(),
            conflicts.seniorLabels())
        .flatMap(Collection::stream)
        .toList();
  }

  /** Visits each node in scope once. */
  public void forNodes(Transaction tx, Control control, Consumer<Node> action) {
    forCandidates(
        Scan.whole(tx),
        control,
        node -> {
          if (contains(node)) action.accept(node);
        });
  }

  /** Visits once each node that has one of the labels, whether it is in scope or not. */
  public void forCandidates(Scan scan, Control control, Consumer<Node> action) {
    if (takesAnyLabel()) scan.nodes(null, control, action);
    List<String> labels = projection.labels();
    for (int i = 0; i < labels.size(); i++) {
      List<String> earlier = labels.subList(0, i);
      scan.nodes(
          labels.get(i),
          control,
          node -> {
            if (!hasAny(node, earlier)) action.accept(node);
          });
    }
  }

  public static void forAllNodes(Transaction tx, Control control, Consumer<Node> action) {
    Scans.scan(tx.getAllNodes(), control, action);
  }

  public static boolean hasAny(Node node, Collection<String> labels) {
    for (String label : labels) {
      if (node.hasLabel(Label.label(label))) return true;
    }
    return false;
  }

  /** A hash of the entity's watched properties; 0 if it has none. */
  public static int digest(Entity entity, List<String> watched) {
    long hash = 0;
    for (int p = 0; p < watched.size(); p++) {
      Object value = entity.getProperty(watched.get(p), null);
      if (value != null) hash = Scalar.hash(hash, watched.get(p), value);
    }
    return Long.hashCode(hash);
  }
}
