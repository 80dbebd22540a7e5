package org.labelrank.engine;

/** How communities are found, and how finely. */
public record Method(Parameters parameters, Granularity granularity) {}
