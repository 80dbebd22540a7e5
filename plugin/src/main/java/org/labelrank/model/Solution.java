package org.labelrank.model;

import java.util.List;
import org.labelrank.config.Definition;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.SeedIds;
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
    Scope scope = new Scope(definition.projection(), PropertyConflicts.NONE);
    long began = System.nanoTime();
    try (Workers workers = new Workers(definition.concurrency(), job)) {
      GraphLoader.Loaded loaded =
          new GraphLoader(scope, definition, true, origin.readsSeeds(), workers).load(tx);
      long read = System.nanoTime();
      SeedIds seeds = origin.seedsOf(loaded).of(loaded.graph());
      Engine engine = origin.start(loaded.graph(), definition, seeds);
      Outcome.Effort effort = engine.detect(seeds, workers).effort();
      return new Solution(
          definition, loaded, engine, effort, read - began, System.nanoTime() - read);
    }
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
