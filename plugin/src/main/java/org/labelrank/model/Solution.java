package org.labelrank.model;

import java.util.List;
import java.util.function.Function;
import org.labelrank.api.SeedIds;
import org.labelrank.config.Definition;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.Start;
import org.labelrank.engine.View;
import org.labelrank.memory.Job;
import org.labelrank.options.Options;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.Origin;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.warnings.Findings;
import org.labelrank.warnings.Warnings;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.Transaction;

/** A graph in memory with its communities, and what finding them took. Nothing of it is stored. */
public record Solution(
    Definition definition,
    GraphLoader.Loaded loaded,
    Engine engine,
    Outcome.Effort effort,
    long loadNanos,
    long computeNanos) {
  /** Reads what the caller's transaction sees, and knows no earlier model. */
  public static Solution asTheCaller(
      Transaction tx, Definition definition, Origin origin, Job job) {
    long began = System.nanoTime();
    try (Workers workers = new Workers(definition.concurrency(), job)) {
      GraphLoader.Loaded loaded = load(tx, definition, origin.readsSeeds(), workers);
      long read = System.nanoTime();
      SeedIds seeds = origin.seedsOf(loaded).of(loaded.graph());
      Engine engine = origin.start(loaded.graph(), definition, seeds);
      Outcome.Effort effort = engine.detect(seeds, workers).effort();
      return new Solution(
          definition, loaded, engine, effort, read - began, System.nanoTime() - read);
    }
  }

  /**
   * The same with no search. {@code labels} gives, by place, a number that the nodes of one
   * community share.
   */
  public static Solution given(
      Transaction tx, Definition definition, Function<BulkLoad, long[]> labels, Job job) {
    long began = System.nanoTime();
    try (Workers workers = new Workers(definition.concurrency(), job)) {
      GraphLoader.Loaded loaded = load(tx, definition, false, workers);
      long[] byPlace = labels.apply(loaded.graph());
      long read = System.nanoTime();
      Engine engine = Start.given(loaded.graph(), definition.method(), byPlace);
      return new Solution(
          definition,
          loaded,
          engine,
          new Outcome.Effort(0, 0, true),
          read - began,
          System.nanoTime() - read);
    }
  }

  private static GraphLoader.Loaded load(
      Transaction tx, Definition definition, boolean seeded, Workers workers) {
    return new GraphLoader(
            new Scope(definition.projection(), PropertyConflicts.NONE),
            definition,
            true,
            seeded,
            workers)
        .load(tx);
  }

  public View view() {
    return engine.view();
  }

  /** {@code given} are the call's own keys. */
  public List<String> warnings(Transaction tx, Options given) {
    return Warnings.afterDetect(
        tx, definition, Findings.of(view(), loaded.readState()), given, loaded.seeds());
  }
}
