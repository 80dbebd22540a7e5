package org.labelrank.cycle;

/** The settings of the operators with which a search ranks labels. */
public record Ranking(double inflation, double cutoff) {}
