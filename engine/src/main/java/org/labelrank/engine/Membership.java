package org.labelrank.engine;

/** A node's share in a community. */
public record Membership(long communityId, double probability) {}
