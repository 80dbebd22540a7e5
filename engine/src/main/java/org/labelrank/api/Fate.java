package org.labelrank.api;

/**
 * What has become of an id. {@code communityId} is the living community that it stands for now, or
 * NO_ID.
 */
public record Fate(State state, long communityId) {
  /** The names are shown to users. */
  public enum State {
    LIVE,
    MERGED,
    ENDED,
    FORGOTTEN
  }
}
