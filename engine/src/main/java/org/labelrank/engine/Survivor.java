package org.labelrank.engine;

/** Which community keeps its id in a merge. */
public enum Survivor {
  /** The one that brings the most members. */
  LARGEST,
  /** The one that was created in the earliest version, and among those the largest. */
  OLDEST
}
