package org.labelrank.config;

/** Which way labels flow along a relationship. */
public enum Orientation {
  UNDIRECTED,
  NATURAL,
  REVERSE
}
