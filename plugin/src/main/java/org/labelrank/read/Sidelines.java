package org.labelrank.read;

import org.jspecify.annotations.Nullable;
import org.labelrank.graph.HubFilter;

/**
 * What a model keeps of relationships beside its graph: the invalid, the expiring, and those at
 * hubs.
 */
public record Sidelines(Skipped skipped, Expiries expiries, @Nullable HubFilter hubs) {
  public long bytes() {
    return skipped.bytes() + expiries.bytes() + (hubs == null ? 0 : hubs.bytes());
  }
}
