package org.labelrank.drawings;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Projection;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.options.Spelling;
import org.labelrank.scope.Census;
import org.labelrank.warnings.Warnings;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.schema.IndexDefinition;
import org.neo4j.graphdb.schema.IndexType;

/** Chooses the property that names each of the real nodes in a drawing. */
public final class Naming {
  private static final String EXPECTED = "a property, or a map from label to property";
  private static final Predicate<String> PLAIN_NAME =
      Pattern.compile("(?i)name|title|label").asMatchPredicate();

  /** Among keys that are otherwise as good, the likelier names come first. */
  private static final List<Predicate<String>> LIKELY =
      Stream.of(
              "(?i).*name",
              "(?i)id|key|number|code",
              "(?i).*(id|key|number|no|code|mail)",
              "(?s).*")
          .map(each -> Pattern.compile(each).asMatchPredicate())
          .toList();

  /** A real node, as it was read. */
  record Real(long id, String elementId, List<String> labels, Map<String, Object> properties) {
    /** Null if the node is, or has just been deleted. */
    static @Nullable Real of(@Nullable Node node) {
      try {
        return node == null
            ? null
            : new Real(
                Internals.id(node),
                node.getElementId(),
                StreamSupport.stream(node.getLabels().spliterator(), false)
                    .map(Label::name)
                    .sorted()
                    .toList(),
                new TreeMap<>(node.getAllProperties()));
      } catch (NotFoundException e) {
        return null;
      }
    }
  }

  private final Transaction tx;
  private final Set<String> written;

  /** The caller's choice by label, and under "*" for all. */
  private final Map<String, String> asked = new TreeMap<>();

  /** {@code written} are the properties that any model writes. */
  public Naming(Transaction tx, Options options, Set<String> written) {
    this.tx = tx;
    this.written = written;
    Object given = options.get("caption");
    Map<String, @Nullable Object> byLabel =
        given instanceof String
            ? new HashMap<>(Map.of(Projection.ALL, given))
            : options.map("caption", EXPECTED);
    byLabel.forEach(
        (label, key) -> {
          if (!(key instanceof String text) || text.isBlank())
            throw options.invalid("caption", EXPECTED);
          asked.put(label, text);
        });
    if (Census.users(tx) > 0) asked.forEach(this::refuseUnlessKnown);
  }

  private void refuseUnlessKnown(String label, String property) {
    if (!Internals.isPropertyKey(tx, property))
      throw new Refusal("In 'caption': " + Warnings.missing(tx, "node", property));
    // A map may serve several graphs, so only a label that is near another is taken for a mistake.
    String near =
        label.equals(Projection.ALL) || Internals.countNodes(tx, label) > 0
            ? ""
            : Spelling.suggest(
                label,
                StreamSupport.stream(tx.getAllLabelsInUse().spliterator(), false)
                    .map(Label::name)
                    .filter(other -> !asked.containsKey(other))
                    .toList());
    if (!near.isEmpty())
      throw new Refusal("In 'caption': No node has the label '" + label + "'." + near);
  }

  /**
   * By node id. Nodes with the same labels are named by the same property, as far as they have it.
   */
  Map<Long, Object> names(Collection<Real> nodes) {
    Map<Long, Object> names = new HashMap<>();
    nodes.stream()
        .collect(Collectors.groupingBy(Real::labels))
        .forEach(
            (labels, alike) -> {
              List<String> chosen =
                  Stream.concat(labels.stream(), Stream.of(Projection.ALL))
                      .flatMap(label -> Stream.ofNullable(asked.get(label)))
                      .toList();
              List<String> ranked = ranked(labels, alike);
              for (Real node : alike)
                names.put(
                    node.id,
                    Stream.concat(
                            chosen.stream()
                                .flatMap(key -> Stream.ofNullable(node.properties.get(key)))
                                .map(
                                    value ->
                                        value.getClass().isArray() ? Options.show(value) : value),
                            ranked.stream().map(node.properties::get).filter(Naming::isReadable))
                        .findFirst()
                        .orElse(node.id));
            });
    return names;
  }

  /**
   * A plain name, then a unique key, an indexed one, and one that differs. One that all nodes share
   * comes last.
   */
  private List<String> ranked(List<String> labels, List<Real> nodes) {
    Map<String, Set<Object>> values = new TreeMap<>();
    nodes.forEach(
        node ->
            node.properties.forEach(
                (key, value) -> {
                  if (isReadable(value) && !written.contains(key))
                    values.computeIfAbsent(key, first -> new HashSet<>()).add(value);
                }));
    Map<String, Integer> indexed = indexed(labels);
    ToIntFunction<String> distinct = key -> values.getOrDefault(key, Set.of()).size();
    return values.keySet().stream()
        .sorted(
            Comparator.comparing(
                    (String key) ->
                        nodes.size() > 1
                            && distinct.applyAsInt(key) == 1
                            && nodes.stream().allMatch(node -> node.properties.containsKey(key)))
                .thenComparing(key -> !PLAIN_NAME.test(key))
                .thenComparing(
                    key ->
                        2 * distinct.applyAsInt(key) > nodes.size()
                            ? -indexed.getOrDefault(key, 0)
                            : 1)
                .thenComparing(
                    key ->
                        IntStream.range(0, LIKELY.size())
                            .filter(i -> LIKELY.get(i).test(key))
                            .findFirst()
                            .orElseThrow())
                .thenComparing(key -> -distinct.applyAsInt(key))
                .thenComparing(
                    key ->
                        values.getOrDefault(key, Set.of()).stream()
                            .anyMatch(Number.class::isInstance)))
        .toList();
  }

  /** By property: 2 if it is unique for one of the labels, and 1 if it only has an index. */
  private Map<String, Integer> indexed(List<String> labels) {
    Map<String, Integer> found = new HashMap<>();
    for (String label : labels) {
      for (IndexDefinition index : tx.schema().getIndexes(Label.label(label))) {
        if (index.isCompositeIndex() || index.getIndexType() == IndexType.FULLTEXT) continue;
        index
            .getPropertyKeys()
            .forEach(key -> found.merge(key, index.isConstraintIndex() ? 2 : 1, Math::max));
      }
    }
    return found;
  }

  private static boolean isReadable(@Nullable Object value) {
    return value instanceof Number || (value instanceof String text && !text.isBlank());
  }
}
