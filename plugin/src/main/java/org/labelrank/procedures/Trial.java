package org.labelrank.procedures;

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

/** A detect that reads as the caller, and stores nothing. */
record Trial(
    View view,
    GraphLoader.Loaded loaded,
    Outcome.Effort effort,
    long loadNanos,
    long computeNanos) {
  static Trial run(Transaction tx, Definition definition, Origin origin, Job job) {
    Scope scope = new Scope(definition.projection(), PropertyConflicts.NONE);
    long began = System.nanoTime();

    try (Workers workers = new Workers(definition.concurrency(), job)) {
      GraphLoader.Loaded loaded =
          new GraphLoader(scope, definition, true, origin.readsSeeds(), workers).load(tx);
      long read = System.nanoTime();
      SeedIds seeds = origin.seedsOf(loaded).of(loaded.graph());
      Engine engine = origin.start(loaded.graph(), definition, seeds);
      Outcome.Effort effort = engine.detect(seeds, workers).effort();
      return new Trial(engine.view(), loaded, effort, read - began, System.nanoTime() - read);
    }
  }

  List<String> warnings(Transaction tx, Definition definition, Options given) {
    return Warnings.afterDetect(
        tx,
        definition,
        Findings.of(view, loaded.readState()),
        given.get("relationshipWeightProperty") != null,
        loaded.seeds());
  }
}
