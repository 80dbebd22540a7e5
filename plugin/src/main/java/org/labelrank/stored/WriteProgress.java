package org.labelrank.stored;

/**
 * What the next start must know about the node properties.
 *
 * @param detecting a detect has not written all of them yet
 * @param removing nodes that left the scope may still carry them
 * @param overwriting that detect may replace users' values
 * @param shared nodes outside the scope carry values that are not this model's
 */
public record WriteProgress(
    boolean detecting, boolean removing, boolean shared, boolean overwriting) {}
