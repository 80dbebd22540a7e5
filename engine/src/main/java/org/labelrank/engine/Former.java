package org.labelrank.engine;

/** A member's node id, and where it stood, before some change. */
public record Former(long node, Standing standing) {}
