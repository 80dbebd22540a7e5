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
      List.of(
          "name", "autoUpdate", "eventLimit", "historyLimit", "changeLimit", "alerts", "figures");

  private static final int MAX_LIMIT = 100_000;

  /** Changes stay off the heap, so there can be more of them. */
  private static final int MAX_CHANGES = 10_000_000;

  static Upkeep parse(Options options, List<OwnFigure> figures) {
    return new Upkeep(
        options.flag("autoUpdate", true),
        (int) options.integer("eventLimit", 10_000, 0, MAX_LIMIT),
        (int) options.integer("historyLimit", 1_000, 0, MAX_LIMIT),
        (int) options.integer("changeLimit", 10_000, 0, MAX_CHANGES),
        Rule.parseAll(options, figures));
  }

  /** Bounds the logs by these settings. */
  public void limit(Ledger ledger) {
    ledger.limit(eventLimit, historyLimit);
  }
}
