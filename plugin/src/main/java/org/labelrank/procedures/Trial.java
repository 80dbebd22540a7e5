package org.labelrank.procedures;

import static org.labelrank.engine.CommunityTable.NO_ID;

import org.labelrank.config.Definition;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.Start;
import org.labelrank.engine.View;
import org.labelrank.memory.Estimate;
import org.labelrank.memory.Job;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.Seeds;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.scope.WindowClock;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.Transaction;

/** A detect that reads as the caller, and stores nothing. */
record Trial(
    View view,
    GraphLoader.Loaded loaded,
    Outcome.Effort effort,
    boolean foundSeeds,
    long loadNanos,
    long computeNanos) {
  static Trial run(Transaction tx, Definition definition, Job job) {
    Scope scope = new Scope(definition.projection(), PropertyConflicts.NONE);
    long began = System.nanoTime();
    long now = WindowClock.millis();
    boolean seeded = definition.seedProperty() != null;
    Seeds seeds = new Seeds(definition.seedProperty());
    try (Workers workers = new Workers(definition.concurrency(), job)) {
      GraphLoader.Loaded loaded =
          new GraphLoader(
                  scope, true, Estimate.admit(tx, scope, definition, now, job), now, workers)
              .load(
                  tx,
                  (node, labels) -> {
                    seeds.read(node);
                    return NO_ID;
                  });
      long read = System.nanoTime();
      Engine engine =
          Start.toDetect(
              loaded.graph(),
              definition.method(),
              Checkpoint.empty(1),
              loaded.ids(),
              seeded ? seeds.toArray(loaded.graph()) : null);
      Outcome.Effort effort = engine.detect(seeded, workers).effort();
      return new Trial(
          engine.view(), loaded, effort, seeds.any(), read - began, System.nanoTime() - read);
    }
  }
}
