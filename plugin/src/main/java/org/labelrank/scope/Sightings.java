package org.labelrank.scope;

import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.FigureInput;
import org.labelrank.config.LabelRule;
import org.labelrank.config.OwnFigure;
import org.labelrank.config.Projection;
import org.labelrank.config.Weighting;
import org.labelrank.engine.Traits;
import org.labelrank.kernel.Internals;
import org.labelrank.values.Filter;
import org.labelrank.values.Scalar;
import org.labelrank.values.TimeProperty;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;

/**
 * What the reads of a scope have come across. It explains an empty or odd result without another
 * scan. Any thread may use it.
 */
public final class Sightings {
  /** Past so many tenants, new ones are only compared with those before. */
  private static final int MAX_TENANTS = 100_000;

  private static final int MAX_LOOKALIKES = 16;

  /**
   * How the entities have fared with one filter. Only the search for odd values goes on after the
   * first has passed.
   */
  public static final class Verdicts {
    public final Filter filter;
    public final Set<Filter.Test> held = ConcurrentHashMap.newKeySet();
    public final Map<String, Object> examples = new ConcurrentHashMap<>();
    public volatile boolean anyPassed;
    public volatile boolean anyFailed;

    public final List<OddValues> oddValues;

    Verdicts(Filter filter) {
      this.filter = filter;
      oddValues =
          filter.tests().stream()
              .map(test -> new OddValues(test.property(), test::oddity))
              .toList();
    }

    /** Whether a test that nothing has passed compares values of another type. */
    public boolean hasOtherTypes() {
      return filter.tests().stream()
          .anyMatch(
              test -> {
                Object value = examples.get(test.property());
                return value != null
                    && !held.contains(test)
                    && !test.operator().equals("exists")
                    && test.choices().stream()
                        .noneMatch(choice -> Scalar.type(choice).equals(Scalar.type(value)));
              });
    }

    boolean judge(Entity entity) {
      boolean passes = true;
      boolean first = !anyPassed;
      for (int t = 0; t < oddValues.size(); t++) {
        Filter.Test test = filter.tests().get(t);
        Object value = entity.getProperty(test.property(), null);
        boolean holds = test.holds(value);
        passes &= holds;
        oddValues.get(t).see(entity, value);
        if (first && value != null) examples.putIfAbsent(test.property(), value);
        if (first && holds) held.add(test);
      }
      if (first && passes) anyPassed = true;
      else if (first) anyFailed = true;
      return passes;
    }
  }

  public final Verdicts nodes;
  public final Verdicts relationships;

  /** By property that a key names: one of its values. */
  public final Map<String, Object> values = new ConcurrentHashMap<>();

  /** The weightings whose property some relationship has. */
  public final Set<Weighting> weighted = ConcurrentHashMap.newKeySet();

  /** By label: the id of a node in scope that has it. */
  public final Map<String, Long> labels = new ConcurrentHashMap<>();

  /** The labels of nodes that the model's filter has kept out. */
  public final Set<String> filteredLabels = ConcurrentHashMap.newKeySet();

  /** Pairs of tenants that differ only in type, case or outer spaces. */
  public final Set<List<Object>> lookalikes = ConcurrentHashMap.newKeySet();

  /** The tenants that are blank text. */
  public final Set<Object> blankTenants = ConcurrentHashMap.newKeySet();

  /** The id of a node outside the scope that one inside is linked to, or -1. */
  public volatile long outsider = -1;

  /** Whether some relationship has had both ends in scope, and in one tenant. */
  public volatile boolean anyRelationship;

  private final Map<String, Object> tenants = new ConcurrentHashMap<>();
  private final IdentityHashMap<Filter, Verdicts> ownFilters = new IdentityHashMap<>();

  /** By figure of the user's: the members whose values it cannot use as meant. */
  public final Map<String, List<OddValues>> figureOddities = new TreeMap<>();

  private final Map<String, TimeReader> times = new ConcurrentSkipListMap<>();

  private final Scope scope;

  /** By property of {@code mustAgree} and {@code mustDiffer}. */
  public final List<ComparedValues> compared;

  /** By figure with a filter: how the members have fared with its filter. */
  public final Map<String, Verdicts> figureVerdicts = new TreeMap<>();

  /** By weighting with a property: the links that lack it. */
  public final Map<Weighting, Unweighted> unweighted = new ConcurrentHashMap<>();

  /** The link nodes that lack a neighbour on one side. */
  public final OddValues barren;

  /** How often a link without its weight was read, and the element id of the first. */
  public record Unweighted(LongAdder count, String example) {}

  private volatile @Nullable Object lastTenant;

  public Sightings(Scope scope) {
    this.scope = scope;
    for (OwnFigure figure : scope.projection().values().figures()) {
      FigureInput input = figure.input();
      List<OddValues> oddValues = new ArrayList<>();
      if (input.property() != null) oddValues.add(new OddValues(input.property(), input::oddity));
      Filter tested =
          new Filter(
              Stream.concat(input.filter().tests().stream(), input.where().tests().stream())
                  .toList());
      if (!tested.tests().isEmpty()) figureVerdicts.put(figure.name(), new Verdicts(tested));
      oddValues.addAll(new Verdicts(tested).oddValues);
      figureOddities.put(figure.name(), oddValues);
    }
    compared =
        scope.projection().identity().properties().stream().map(ComparedValues::new).toList();
    barren =
        new OddValues(
            "",
            node -> new NodeLinks(scope).isBarren((Node) node) ? node.getElementId() : null,
            id -> id == null ? null : "gives no link");
    nodes = new Verdicts(scope.projection().nodeFilter());
    relationships = new Verdicts(scope.projection().relationshipFilter());
    scope.projection().filters().forEach(filter -> ownFilters.put(filter, new Verdicts(filter)));
  }

  /** For the filter of one label or type, as the scope of the load had it. */
  public Verdicts of(Filter filter) {
    Verdicts verdicts = ownFilters.get(filter);
    if (verdicts != null) return verdicts;
    return ownFilters.values().stream()
        .filter(each -> each.filter.equals(filter))
        .findFirst()
        .orElseGet(() -> new Verdicts(filter));
  }

  /** The one for this key and this kind of entity. */
  public TimeReader times(String key, String entity, String kind, TimeProperty time) {
    return times.computeIfAbsent(
        key + " " + kind, first -> new TimeReader(key, entity, kind, time));
  }

  /** Those that have been asked for. */
  public Collection<TimeReader> times() {
    return times.values();
  }

  /**
   * Receives a filter's verdicts, the key that holds the filter, and the word for what it tests.
   */
  public interface Named {
    void accept(String key, String entity, Verdicts verdicts);
  }

  public void forVerdicts(Named action) {
    Projection projection = scope.projection();
    action.accept("nodeFilter", "node", nodes);
    projection
        .byLabel()
        .forEach(
            (label, rule) ->
                action.accept("nodeLabels." + label + ".filter", "node", of(rule.filter())));
    projection
        .byType()
        .forEach(
            (type, own) ->
                action.accept(
                    "relationshipTypes." + type + ".filter", "relationship", of(own.filter())));
    projection
        .linkNodes()
        .forEach(
            (label, own) ->
                action.accept(
                    "linkNodes." + label + ".filter", "link node", of(own.weighting().filter())));
    projection
        .identity()
        .filters()
        .forEach(
            (type, filter) ->
                action.accept(
                    projection.identity().keyOf(type) + "." + type + ".filter",
                    "relationship",
                    of(filter)));
    action.accept("relationshipFilter", "relationship", relationships);
  }

  /** The node's traits, or null if it is out of scope. */
  public @Nullable Traits see(Node node, Iterable<Label> itsLabels) {
    Traits traits = isInScope(node, itsLabels) ? scope.traits(node, itsLabels) : null;
    Object tenant = traits == null ? null : traits.tenant();
    if (tenant != null && !tenant.equals(lastTenant)) seeTenant(tenant);
    if (traits != null && !traits.values().isEmpty()) seeValues(node, traits.counted());
    return traits;
  }

  private void seeValues(Node node, boolean member) {
    for (ComparedValues each : member ? compared : List.<ComparedValues>of()) {
      Object value = node.getProperty(each.property, null);
      seeValue(each.property, value);
      each.see(Internals.id(node), value);
    }
    for (OwnFigure figure : scope.projection().values().figures()) {
      if (!Scope.covers(figure.input(), node, member)) continue;
      Verdicts verdicts = figureVerdicts.get(figure.name());
      if (verdicts != null && !verdicts.anyPassed) verdicts.judge(node);
      for (OddValues oddValues : figureOddities.getOrDefault(figure.name(), List.of())) {
        Object value = node.getProperty(oddValues.property(), null);
        oddValues.see(node, value);
        seeValue(oddValues.property(), value);
      }
    }
  }

  private boolean isInScope(Node node, Iterable<Label> itsLabels) {
    boolean inScope = scope.contains(node, itsLabels);
    if (!inScope && !scope.admits(itsLabels)) return false;
    if (!nodes.judge(node)) itsLabels.forEach(label -> filteredLabels.add(label.name()));
    for (LabelRule rule : scope.rules(itsLabels)) of(rule.filter()).judge(node);
    String tenant = scope.projection().tenantProperty();
    if (tenant != null && !values.containsKey(tenant))
      seeValue(tenant, node.getProperty(tenant, null));
    for (Label label : inScope ? itsLabels : List.<Label>of()) {
      if (!labels.containsKey(label.name())) labels.put(label.name(), Internals.id(node));
    }
    return inScope;
  }

  private void seeValue(String property, @Nullable Object value) {
    if (value != null && !values.containsKey(property)) values.put(property, value);
  }

  private void seeTenant(Object tenant) {
    lastTenant = tenant;
    String form = Scalar.loose(tenant);
    if (form.isEmpty() && blankTenants.size() < MAX_LOOKALIKES) blankTenants.add(tenant);
    Object first =
        tenants.size() < MAX_TENANTS ? tenants.putIfAbsent(form, tenant) : tenants.get(form);
    if (first != null && !first.equals(tenant) && lookalikes.size() < MAX_LOOKALIKES)
      lookalikes.add(List.of(first, tenant));
  }
}
