package org.labelrank.engine;

import org.jspecify.annotations.Nullable;

/** A community that has come to satisfy a rule. {@code time} is in milliseconds since the epoch. */
public record Alert(
    long sequence,
    String rule,
    long version,
    long time,
    long communityId,
    int level,
    @Nullable Object tenant,
    Figures figures) {}
