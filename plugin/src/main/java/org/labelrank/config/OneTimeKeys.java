package org.labelrank.config;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;
import org.labelrank.values.Moment;

/**
 * The keys of a detect that act once, and are not stored.
 *
 * @param overwrite users' values may be replaced
 * @param firstId no lower id is issued from now on
 * @param seedAt the seeds are the ids that the members had then
 * @param maxMoved at most this share of the members may get another id
 */
public record OneTimeKeys(
    boolean overwrite, long firstId, @Nullable Moment seedAt, double maxMoved) {
  static final List<String> KEYS = List.of("overwrite", "firstId", "seedAt", "maxMoved");

  /** Leaves room to number new communities above any id that a user gives. */
  public static final long MAX_ID = 1L << 62;

  public static final OneTimeKeys NONE = parse(Options.NONE);

  public OneTimeKeys overwriting(boolean allowed) {
    return new OneTimeKeys(allowed, firstId, seedAt, maxMoved);
  }

  public static OneTimeKeys parse(Options options) {
    return new OneTimeKeys(
        options.flag("overwrite", false),
        options.integer("firstId", 0, 0, MAX_ID),
        Moment.parse(options, "seedAt"),
        options.number("maxMoved", 1, share -> share >= 0 && share <= 1, "a share from 0 to 1"));
  }
}
