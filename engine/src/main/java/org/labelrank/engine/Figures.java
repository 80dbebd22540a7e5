package org.labelrank.engine;

import org.labelrank.partition.Partition;

/**
 * What is known of a community without a pass over its members.
 *
 * @param size the members that count
 * @param density {@code innerLinks} over all pairs of its nodes
 * @param innerLinks the linked pairs inside
 */
public record Figures(
    int size, double density, long innerLinks, double innerWeight, double conductance) {
  public static Figures of(Partition partition, int c) {
    double nodes = partition.size(c);
    int links = partition.sums().linkedPairs(c);
    return new Figures(
        partition.countedSize(c),
        nodes < 2 ? 0 : links / (nodes * (nodes - 1) / 2),
        links,
        partition.sums().inside(c),
        partition.conductance(c));
  }
}
