package org.labelrank.config;

import java.util.List;
import java.util.Map;
import org.labelrank.engine.Ledger;
import org.labelrank.options.Options;

/** The settings that can change without a new detect. */
public record Upkeep(
    boolean autoUpdate,
    int eventLimit,
    int historyLimit,
    int changeLimit,
    Map<String, Rule> alerts) {
  public static final List<String> KEYS =
      List.of("name", "autoUpdate", "eventLimit", "historyLimit", "changeLimit", "alerts");
  public static final Upkeep DEFAULTS = new Upkeep(true, 10_000, 1_000, 10_000, Map.of());

  private static final int MAX_LIMIT = 100_000;

  /** Changes stay off the heap, so there can be more of them. */
  private static final int MAX_CHANGES = 10_000_000;

  /** These settings, overridden by those that are given. */
  public Upkeep with(Options options) {
    return new Upkeep(
        options.flag("autoUpdate", autoUpdate),
        (int) options.integer("eventLimit", eventLimit, 0, MAX_LIMIT),
        (int) options.integer("historyLimit", historyLimit, 0, MAX_LIMIT),
        (int) options.integer("changeLimit", changeLimit, 0, MAX_CHANGES),
        options.get("alerts") == null ? alerts : Rule.parseAll(options));
  }

  /** Bounds the logs by these settings. */
  public void limit(Ledger ledger) {
    ledger.limit(eventLimit, historyLimit);
  }
}
