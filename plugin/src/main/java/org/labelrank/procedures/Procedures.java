package org.labelrank.procedures;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Series;
import org.labelrank.api.Summary;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Neo4jRelease;
import org.labelrank.live.ModelCalls;
import org.labelrank.live.TenantGate;
import org.labelrank.memory.Job;
import org.labelrank.options.Limits;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.values.Moment;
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

  /**
   * With the version that the model had then, where the key holds a time. Versions that nothing
   * remembers had no change, so an earlier one may stand for them.
   *
   * @param forEvents only events are asked for, and those have their own times
   */
  Options withVersion(Options options, String key, boolean forEvents) {
    Object given = options.get(key);
    if (given == null || given instanceof Number) return options;
    Moment moment = requireNonNull(Moment.parse(options, key));
    Supplier<Long> version =
        calls()
            .readChanges(
                options.modelName(),
                (view, feed) -> {
                  long listed =
                      view.lastListedVersion(millis -> !moment.isBefore(new Moment(0, millis)));
                  Series.Slice<Summary> history = view.history(0, 0);
                  boolean known =
                      history.floor() == 0
                          || (!history.entries().isEmpty()
                              && history.entries().get(0).version() <= listed);
                  if (!known && !forEvents && !feed.reaches(moment))
                    throw new Refusal(
                        "'"
                            + key
                            + "' is "
                            + moment.describe()
                            + ", but the model knows its versions' times only since "
                            + feed.start().describe()
                            + ".");
                  return () ->
                      known || !feed.reaches(moment)
                          ? listed
                          : Math.max(listed, feed.versionBy(moment));
                });
    return options.with(key, Cursor.whileRetained(version));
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
