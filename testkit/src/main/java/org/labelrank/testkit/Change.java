package org.labelrank.testkit;

/** One change of an evolving graph: the edge gets this weight, and 0 removes it. */
public record Change(int source, int target, double weight) {}
