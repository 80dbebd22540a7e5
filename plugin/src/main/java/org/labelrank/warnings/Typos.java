package org.labelrank.warnings;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.labelrank.config.Definition;
import org.labelrank.config.Name;
import org.labelrank.config.Projection;
import org.labelrank.engine.BulkLoad;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scans;
import org.labelrank.options.Refusal;
import org.labelrank.read.GraphLoader;
import org.labelrank.scope.Link;
import org.labelrank.scope.LinkWalk;
import org.labelrank.scope.Scope;
import org.labelrank.scope.WindowClock;
import org.labelrank.values.Filter;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/**
 * Guards a model against typing mistakes in its next settings. A new name that matches nothing is
 * refused if it takes the place of one that matches, or if it takes something out of the model. One
 * that is only added may be meant for data that is yet to come.
 */
public final class Typos {
  private final Transaction tx;
  private final Scope before;
  private final Definition definition;
  private final Projection projection;
  private final GraphLoader.Loaded loaded;
  private final Control control;
  private final Matches matches;

  /** {@code before} is the earlier scope, and {@code loaded} the graph under the next settings. */
  public Typos(
      Transaction tx,
      Scope before,
      Definition definition,
      GraphLoader.Loaded loaded,
      Control control) {
    this.tx = tx;
    this.before = before;
    this.definition = definition;
    this.loaded = loaded;
    this.control = control;
    projection = definition.projection();
    matches = new Matches(tx);
  }

  /** Refuses the call if there are any. */
  public void refuse(Definition earlier) {
    List<Name> old = Name.allIn(earlier);
    List<Name> next = Name.allIn(definition);
    Scope scope = new Scope(projection, before.conflicts());
    Set<String> typos = new LinkedHashSet<>(filters());
    for (Name name : next) {
      if (isAmong(name, old) || name.isExemptIn(definition) || matches.match(name, scope, control))
        continue;
      List<Name> replaced =
          old.stream()
              .filter(
                  was ->
                      was.role() == name.role()
                          && (was.key().equals(name.key())
                              ? !next.contains(was)
                              : !isAmong(was, next)))
              .toList();
      String miss = matches.miss(name);
      if (typos.stream().noneMatch(told -> told.contains(miss))
          && (takesAway(name, old, replaced)
              || replaced.stream().anyMatch(was -> matches.match(was, before, control))))
        typos.add(miss);
    }
    if (definition.hasKeys()
        && !definition.hasKeysOf(earlier)
        && loaded.graph().size() > 0
        && !loaded.graph().anyKey())
      typos.add(Warnings.missing(tx, "node", projection.keyProperty().properties().get(0)));
    if (!typos.isEmpty())
      throw new Refusal(
          String.join(" ", typos)
              + " This call would take nodes, relationships or ids out of the model '"
              + definition.name()
              + "', so nothing was changed. Correct the name, or pass overwrite: true.");
  }

  private static boolean isAmong(Name name, List<Name> others) {
    return others.stream()
        .anyMatch(other -> other.role() == name.role() && other.text().equals(name.text()));
  }

  /** Whether a name that matches nothing does harm, whatever those that it replaces match. */
  private boolean takesAway(Name name, List<Name> old, List<Name> replaced) {
    return switch (name.role()) {
      case NODE_LABEL, TENANT -> losesNodes();
      case TYPE -> losesRelationships();
      case LINK_LABEL, DECISION, COMPARED -> !replaced.isEmpty();
      // Until now these had no name, which stands for all.
      case MEMBER_LABEL -> !replaced.isEmpty() || before.projection().memberLabels().isEmpty();
      case LINK_TYPE ->
          !replaced.isEmpty()
              || (before.projection().linkNodes().keySet().stream()
                      .anyMatch(label -> name.key().equals("linkNodes." + label))
                  && old.stream().noneMatch(was -> was.key().equals(name.key())));
      case SEED -> loaded.graph().size() > 0;
      case WEIGHT ->
          loaded.readState().sightings().anyRelationship
              && projection
                  .weightings()
                  .anyMatch(own -> name.text().equals(own.property()) && own.defaultWeight() == 0);
      default -> false;
    };
  }

  /** A filter's values can be mistyped too, so a new one that nothing passes is refused. */
  private List<String> filters() {
    List<Filter> known = before.projection().filters().toList();
    List<String> typos = new ArrayList<>();
    loaded
        .readState()
        .sightings()
        .forVerdicts(
            (key, entity, verdicts) -> {
              List<String> causes =
                  known.contains(verdicts.filter)
                      ? List.of()
                      : DataWarnings.explain(tx, key, entity, verdicts);
              if (!causes.isEmpty() && (!entity.equals("node") || losesNodes()))
                typos.addAll(causes);
            });
    return typos;
  }

  private boolean losesNodes() {
    return Scans.<Node>any(
        each -> before.forNodes(tx, control, each),
        node -> loaded.graph().placeOf(Internals.id(node)) == BulkLoad.ABSENT);
  }

  private boolean losesRelationships() {
    LinkWalk links = new LinkWalk(tx, before, WindowClock.millis(), control);
    return Scans.<Link>any(
        each ->
            before.forNodes(
                tx,
                control,
                node ->
                    links.inScopeAt(
                        node, Direction.OUTGOING, () -> {}, (link, other) -> each.accept(link))),
        link -> link.carrier() instanceof Relationship && !projection.hasType(link.kind()));
  }
}
