package org.labelrank.kernel;

import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neo4j.graphdb.ExecutionPlanDescription;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.kernel.impl.api.KernelTransactions;

/** What the queries that users run at this moment may do to the plugin's nodes. */
public final class RunningQueries {
  /** Operators that fail on a node which was deleted after the query had found it. */
  private static final Pattern NEEDS_THE_NODE =
      Pattern.compile("SetLabels|RemoveLabels|Create|Merge|Foreach");

  private RunningQueries() {}

  /** Whether a query passes over all nodes, and may label or link them. */
  public static boolean anyChangesAllNodes(GraphDatabaseService db) {
    try {
      return Internals.part(db, KernelTransactions.class).executingTransactions().stream()
          .flatMap(tx -> tx.executingQuery().stream())
          .flatMap(query -> Stream.ofNullable(query.snapshot().queryPlanSupplier()))
          .flatMap(plan -> Stream.ofNullable(plan.get()))
          .map(plan -> operators(plan).collect(Collectors.joining(" ")))
          .anyMatch(
              names -> names.contains("AllNodesScan") && NEEDS_THE_NODE.matcher(names).find());
    } catch (RuntimeException | LinkageError e) {
      // This is only a courtesy, so a release that shows its plans in another way goes without.
      return false;
    }
  }

  private static Stream<String> operators(ExecutionPlanDescription plan) {
    return Stream.concat(
        Stream.of(plan.getName()), plan.getChildren().stream().flatMap(RunningQueries::operators));
  }
}
