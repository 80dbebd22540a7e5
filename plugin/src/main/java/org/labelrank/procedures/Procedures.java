package org.labelrank.procedures;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Neo4jRelease;
import org.labelrank.live.ModelCalls;
import org.labelrank.memory.Job;
import org.labelrank.options.Limits;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.Log;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.TerminationGuard;

/** What Neo4j injects for each call. */
public abstract class Procedures {
  @Context public GraphDatabaseService db;
  @Context public Transaction tx;
  @Context public TerminationGuard guard;
  @Context public Log log;

  ModelCalls calls() {
    return new ModelCalls(db, tx, guard::check);
  }

  /** Runs a query whose memory stays reserved until its rows have been read. */
  <T> Stream<T> streamOf(String purpose, Function<Job, Stream<T>> query) {
    Job job = new Job(purpose, guard::check, message -> log.info("%s", "LabelRank " + message));
    try {
      return query.apply(job).onClose(job::close);
    } catch (RuntimeException | Error e) {
      job.close();
      throw e;
    }
  }

  /** For a call on a model. */
  TenantGate gate(Options options) {
    return TenantGate.of(
        options,
        options.get("tenant") == null ? null : calls().status(options.modelName()).definition());
  }

  MemberKeys keys(Options options) {
    return calls()
        .read(options.modelName(), (view, definition) -> new MemberKeys(view, definition, tx));
  }

  /**
   * The ids of the nodes that a call names under {@code nodes} and {@code keys}. Null if it has
   * neither.
   */
  long @Nullable [] askedNodes(Options options, TenantGate gate) {
    if (options.get("nodes") == null && options.get("keys") == null) return null;
    return LongStream.concat(
            options.list("nodes").stream().mapToLong(node -> nodeId(options, "nodes", node)),
            options.get("keys") == null ? LongStream.empty() : keys(options).holders(options, gate))
        .toArray();
  }

  /** The id of a node that a user gave as a node or an element id. */
  long nodeId(Options options, String key, @Nullable Object value) {
    if (value instanceof Node node) return Internals.id(node);
    if (!(value instanceof String elementId))
      throw options.invalid(key, "given as nodes or element ids");
    try {
      return Internals.id(tx.getNodeByElementId(elementId));
    } catch (NotFoundException | IllegalArgumentException e) {
      throw new Refusal(
          "'"
              + key
              + "' names the element id '"
              + elementId
              + "', which no node has. To pass a node by a property, match it first: MATCH (n {name: "
              + Options.show(elementId)
              + "}) CALL labelrank."
              + (key.equals("around")
                  ? "view({around: n}) YIELD nodes, relationships RETURN nodes, relationships"
                  : "…({" + key + ": [n]})"));
    }
  }

  static Options options(@Nullable Map<String, Object> config, String... keys) {
    return options(config, List.of(keys));
  }

  static Options options(@Nullable Map<String, Object> config, List<String> keys) {
    if (Neo4jRelease.PROBLEM != null) throw new Refusal(Neo4jRelease.PROBLEM);
    Options options = new Options(config, keys);
    if (config != null) config.forEach(Limits::check);
    return options;
  }
}
