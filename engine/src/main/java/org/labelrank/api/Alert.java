package org.labelrank.api;

import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.labelrank.figures.FigureValues;
import org.labelrank.graph.Identities;

/**
 * A community that has come to satisfy a rule, or a node that has passed its cap.
 *
 * @param time in milliseconds since the epoch
 * @param communityId NO_ID for a node that was in no community
 * @param node the identity of that node, or {@link #NO_NODE}
 */
public record Alert(
    long sequence,
    String rule,
    long version,
    long time,
    long communityId,
    int level,
    @Nullable Object tenant,
    FigureValues figures,
    long node) {
  public static final long NO_NODE = Identities.NOBODY;

  public Alert renaming(LongUnaryOperator identities) {
    return node == NO_NODE
        ? this
        : new Alert(
            sequence,
            rule,
            version,
            time,
            communityId,
            level,
            tenant,
            figures,
            identities.applyAsLong(node));
  }
}
