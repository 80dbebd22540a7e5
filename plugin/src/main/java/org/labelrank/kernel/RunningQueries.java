package org.labelrank.kernel;

import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neo4j.graphdb.ExecutionPlanDescription;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.kernel.api.query.ExecutingQuery;
import org.neo4j.kernel.api.query.QuerySnapshot;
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
          .map(ExecutingQuery::snapshot)
          .anyMatch(RunningQueries::mayChangeAllNodes);
    } catch (RuntimeException | LinkageError e) {
      // This is only a courtesy, so a release that shows its plans in another way goes without.
      return false;
    }
  }

  private static boolean mayChangeAllNodes(QuerySnapshot query) {
    // Nothing is known yet of one that is being planned, and it can start at any moment.
    if (Set.of("parsing", "planning").contains(query.status())) return true;
    ExecutionPlanDescription plan =
        query.queryPlanSupplier() == null ? null : query.queryPlanSupplier().get();
    if (plan == null) return false;
    String names = operators(plan).collect(Collectors.joining(" "));
    return names.contains("AllNodesScan") && NEEDS_THE_NODE.matcher(names).find();
  }

  private static Stream<String> operators(ExecutionPlanDescription plan) {
    return Stream.concat(
        Stream.of(plan.getName()), plan.getChildren().stream().flatMap(RunningQueries::operators));
  }
}
