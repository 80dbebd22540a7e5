package org.labelrank.journal;

/**
 * What the next start must know about the node properties.
 *
 * @param detecting a detect has not written all of them yet
 * @param overwriting that detect may replace users' values
 */
public record WriteProgress(boolean detecting, boolean overwriting) {}
