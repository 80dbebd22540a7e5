package org.labelrank.procedures;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.Agreement;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.memory.Job;
import org.labelrank.model.Solution;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.values.Scalar;
import org.labelrank.warnings.Warnings;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * The keys of stats that score a result: against known classes, or a partition that the nodes have
 * already.
 */
final class Scoring {
  private static final String TRUTH = "truthProperty";
  private static final String GIVEN = "communityProperty";
  static final List<String> KEYS = List.of(TRUTH, GIVEN);

  /** What the tables take if every node has a class and a community of its own. */
  private static final long BYTES_A_NODE = 100;

  private final Transaction tx;
  private final Definition definition;
  private final Job job;
  private final @Nullable String truth;
  private final @Nullable String given;

  /** The keys whose property some node has had. */
  private final Set<String> found = new HashSet<>();

  Scoring(Transaction tx, Options options, Definition definition, Job job) {
    this.tx = tx;
    this.definition = definition;
    this.job = job;
    truth = options.optionalName(TRUTH);
    given = options.optionalName(GIVEN);
    if (given != null && definition.levels() > 1)
      throw new Refusal(
          "'"
              + GIVEN
              + "' holds one partition, but 'levels' is "
              + definition.levels()
              + ". Leave out 'levels', and score each level's property in a call of its own.");
  }

  /**
   * Null unless the call gives a partition. A node without a value is alone, and so is each
   * tenant's part of a community.
   */
  @Nullable Solution ofGivenPartition() {
    String property = given;
    if (property == null) return null;
    return Solution.given(
        tx,
        definition,
        graph -> {
          long[] labels = new long[graph.size()];
          for (int place = 0; place < labels.length; place++) {
            Object value = value(graph.id(place), GIVEN, property);
            Object tenant = graph.traits(place).tenant();
            labels[place] =
                value == null
                    ? -1L - place
                    : Scalar.fingerprint(tenant == null ? value : List.of(tenant, value)) >>> 1;
          }
          return labels;
        },
        job);
  }

  /** For each level, coarsest first. It is empty without known classes. */
  List<Map<String, @Nullable Object>> agreement(Solution solution) {
    String property = truth;
    if (property == null) return List.of();
    View view = solution.view();
    job.need(solution.engine().bytes() + BYTES_A_NODE * view.levels() * view.nodeCount());
    List<Agreement> levels = Stream.generate(Agreement::new).limit(view.levels()).toList();
    view.nodes()
        .forEach(
            node -> {
              Object value = value(node, TRUTH, property);
              for (int level = 0; value != null && level < levels.size(); level++)
                levels.get(level).add(view.idOf(node, level), Scalar.fingerprint(value));
            });
    return levels.stream().map(Agreement::scores).toList();
  }

  /** Once both have been read. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (truth != null && !found.contains(TRUTH))
      warnings.add("In '" + TRUTH + "': " + Warnings.missing(tx, "node", truth));
    if (given != null && !found.contains(GIVEN))
      warnings.add("In '" + GIVEN + "': " + Warnings.missing(tx, "node", given));
    return warnings;
  }

  private @Nullable Object value(long id, String key, String property) {
    job.check();
    try {
      Node node = Internals.node(tx, id);
      Object value = node == null ? null : node.getProperty(property, null);
      if (value == null || Scalar.isMissing(value)) return null;
      found.add(key);
      return value;
    } catch (NotFoundException e) {
      return null;
    }
  }
}
