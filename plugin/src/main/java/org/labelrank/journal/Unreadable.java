package org.labelrank.journal;

import org.labelrank.options.Refusal;

/** A stored model that this release cannot use. It is left as it is. */
public final class Unreadable extends Refusal {
  private final boolean newer;

  private Unreadable(String message, boolean newer) {
    super(message);
    this.newer = newer;
  }

  static Unreadable damaged(String name, String reason) {
    return new Unreadable(
        "The stored model '"
            + name
            + "' is damaged: "
            + reason
            + ". It is left untouched. Restore it, or drop it and detect again with seedProperty to keep the ids.",
        false);
  }

  static Unreadable newer(String name, long format) {
    return new Unreadable(
        "The stored model '"
            + name
            + "' has format "
            + format
            + ", and this release reads up to format "
            + ModelNodes.FORMAT_VERSION
            + ". It is left untouched. Install a newer LabelRank, or drop the model.",
        true);
  }

  public boolean isNewer() {
    return newer;
  }
}
