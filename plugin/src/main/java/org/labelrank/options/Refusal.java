package org.labelrank.options;

/** A call that cannot be served. The message tells the user why, and what to do. */
public class Refusal extends RuntimeException {
  // No cause: Neo4j would show the user the root cause's message in place of this one.
  public Refusal(String message) {
    super(message);
  }
}
