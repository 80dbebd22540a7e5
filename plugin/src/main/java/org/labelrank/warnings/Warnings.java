package org.labelrank.warnings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Name;
import org.labelrank.config.OwnFigure;
import org.labelrank.config.OwnNames;
import org.labelrank.config.Projection;
import org.labelrank.engine.Granularity;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Options;
import org.labelrank.options.Spelling;
import org.labelrank.read.Seeds;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/** Points out where a definition likely does not do what was meant. It scans nothing. */
public final class Warnings {
  /** So many labels are sampled for a property. */
  private static final int MAX_LABELS = 100;

  private final Transaction tx;
  private final Definition definition;
  private final Projection projection;
  private final List<String> warnings = new ArrayList<>();

  private Warnings(Transaction tx, Definition definition) {
    this.tx = tx;
    this.definition = definition;
    projection = definition.projection();
  }

  /**
   * Those that hold now.
   *
   * @param found null while the model is not in memory
   * @param given the call's own keys, which tell a default that was named from one that was left
   *     out
   */
  public static List<String> about(
      Transaction tx, Definition definition, @Nullable Findings found, Options given) {
    Warnings all = new Warnings(tx, definition);
    all.aboutNames(Name.Kind.LABEL, Name.Kind.TYPE);
    all.aboutSettings();
    all.warnings.addAll(new RuleWarnings(definition).all());
    if (found != null)
      all.warnings.addAll(
          new DataWarnings(tx, definition, found)
              .all(given.get("relationshipWeightProperty") != null));
    if (found == null || found.nodes() > 0)
      all.aboutNames(Name.Kind.NODE_PROPERTY, Name.Kind.ANY_PROPERTY);
    if (found == null || found.linked()) all.aboutNames(Name.Kind.LINK_PROPERTY);
    return all.warnings;
  }

  /** The same, and what only the detect itself could see. */
  public static List<String> afterDetect(
      Transaction tx, Definition definition, @Nullable Findings found, Options given, Seeds seeds) {
    List<String> warnings = about(tx, definition, found, given);
    if (found != null)
      warnings.addAll(
          new ValueWarnings(tx, definition.projection(), found.sightings())
              .aboutMissingWeights(given));
    seeds.absent().forEach(property -> warnings.add(missing(tx, "node", property)));
    if (seeds.missLevels())
      warnings.add(
          "A single 'seedProperty' seeds only level 0. To seed the groups too, give a list with a property or a null for each level, coarsest first.");
    return warnings;
  }

  /** Those of a detect, and those about values that it knows only as they are today. */
  public static List<String> inReplay(
      Transaction tx, Definition definition, Findings found, Options given, Seeds seeds) {
    List<String> warnings = afterDetect(tx, definition, found, given, seeds);

    for (OwnFigure figure : definition.projection().values().figures()) {
      if (figure.input().since() == null)
        warnings.add(
            "'figures."
                + figure.name()
                + "' goes by today's values, so the past sees what was learned later. Give it 'since'.");
    }
    found
        .sightings()
        .forVerdicts(
            (key, entity, verdicts) -> {
              if (entity.equals("node") && !verdicts.filter.tests().isEmpty())
                warnings.add(
                    "'"
                        + key
                        + "' goes by today's values, so a node that fails it today is missing from the past too. Use 'untilProperty' for a node that stopped counting at some time.");
            });
    return warnings;
  }

  /** Those of these kinds that nothing has, unless an earlier warning names them. */
  private void aboutNames(Name.Kind... kinds) {
    Matches matches = new Matches(tx);
    for (Name name : Name.allIn(definition)) {
      if (!List.of(kinds).contains(name.role().kind)
          || name.role() == Name.Role.SEED
          || name.isExemptIn(definition)
          || matches.mayMatch(name)) continue;
      if (name.role() == Name.Role.DECISION && Internals.isPropertyKey(tx, name.text())) {
        warnings.add(
            "'"
                + name.key()
                + "' takes relationship types, but '"
                + name.text()
                + "' is a property. 'mustAgree' and 'mustDiffer' take properties."
                + " To keep nodes with equal values together, link them.");
        continue;
      }
      // A model often has no decision yet, so only a name that is near another gets a warning.
      if (name.role() == Name.Role.DECISION
          && Spelling.suggest(
                  name.text(),
                  matches.types().stream()
                      .filter(other -> projection.identity().decision(other) == 0)
                      .toList())
              .isEmpty()) continue;
      String miss = matches.miss(name);
      // So does a filter that lets entities pass without its property, as in {deleted: {exists:
      // false}}.
      if ((name.role() == Name.Role.NODE_FILTER || name.role() == Name.Role.LINK_FILTER)
          && !miss.endsWith("?")) continue;
      if (warnings.stream()
          .noneMatch(
              told -> told.contains(miss) || told.contains("the property '" + name.text() + "'")))
        warnings.add(miss);
    }
  }

  /** Names the settings that a repeated detect left out, and that have therefore changed. */
  public static Optional<String> aboutDefaults(Definition earlier, Definition now, Options given) {
    Map<String, @Nullable Object> before = earlier.toMap();
    Map<String, @Nullable Object> after = now.toMap();
    // The defaults of another variant are no loss.
    boolean sameVariant = Objects.equals(before.get("variant"), after.get("variant"));
    List<String> reset =
        after.keySet().stream()
            .filter(
                key ->
                    !given.mentions(key)
                        && before.containsKey(key)
                        && !Objects.equals(before.get(key), after.get(key)))
            .filter(key -> sameVariant || !key.equals("inflation"))
            .map(key -> "'" + key + "' (was " + Options.show(before.get(key)) + ")")
            .toList();
    return reset.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "This detect left out keys that the model had, so they went back to their defaults: "
                + String.join(", ", reset)
                + ". To change one key and keep the others, pass configuration{.*, key: value} from labelrank.status.");
  }

  private void aboutSettings() {
    for (String label :
        projection.labels().isEmpty() ? List.<String>of() : projection.memberLabels()) {
      if (Collections.disjoint(projection.labels(), projection.memberLabels()))
        warnings.add(
            "'memberLabels' names '"
                + label
                + "', which 'nodeLabels' does not. Only nodes in scope that have it too count.");
    }
    if (definition.granularity().minCommunitySize() > definition.granularity().maxGroupSize()
        && definition.granularity().mergeBelow() == Granularity.NO_MERGING)
      warnings.add(
          "'minCommunitySize' exceeds 'maxGroupSize', so no group is large enough to be written or listed.");
    projection
        .filters()
        .flatMap(filter -> filter.tests().stream())
        .filter(test -> test.operator().equals("ne") && test.operand() instanceof List<?>)
        .forEach(
            test ->
                warnings.add(
                    "'ne' compares '"
                        + test.property()
                        + "' with the whole list "
                        + Options.show(test.operand())
                        + ", so every single value passes. To leave out each of those, use 'notIn'."));
  }

  /** No link has its time. If nodes have the property, those are likely the links. */
  public static String missingTime(Transaction tx, Projection projection, String property) {
    return missing(tx, "relationship", property) + linkNodeHint(tx, projection, property);
  }

  /** Sentences with a leading space, or nothing. */
  public static String linkNodeHint(Transaction tx, Projection projection, String property) {
    return names(tx.getAllLabelsInUse(), Label::name)
        .filter(
            label ->
                !projection.linkNodes().containsKey(label) && !projection.labels().contains(label))
        .limit(MAX_LABELS)
        .filter(
            label -> {
              try (Stream<Node> nodes = tx.findNodes(Label.label(label)).stream()) {
                return nodes.limit(3).anyMatch(node -> node.hasProperty(property));
              } catch (NotFoundException e) {
                return false;
              }
            })
        .findFirst()
        .map(
            label ->
                " Nodes labelled '"
                    + label
                    + "' have it. If each stands for a link, pass linkNodes: '"
                    + label
                    + "'.")
        .orElse("");
  }

  public static String missing(Transaction tx, String entity, String property) {
    List<String> others =
        names(tx.getAllPropertyKeys(), key -> key).filter(key -> !OwnNames.isOwnKey(key)).toList();
    return "No "
        + entity
        + " in scope has the property '"
        + property
        + "'."
        + Spelling.suggest(property, others);
  }

  static <T> Stream<String> names(Iterable<T> tokens, Function<T, String> name) {
    return StreamSupport.stream(tokens.spliterator(), false).map(name);
  }
}
