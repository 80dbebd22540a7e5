package org.labelrank.engine;

/** How communities are found, how finely, and which keeps its id in a merge. */
public record Method(Parameters parameters, Granularity granularity, Survivor survivor) {
  public Method(Parameters parameters, Granularity granularity) {
    this(parameters, granularity, Survivor.LARGEST);
  }
}
