package org.labelrank.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Ledger;
import org.labelrank.options.Options;
import org.labelrank.values.Span;

/** The settings that can change without a new detect. */
public record Upkeep(
    boolean autoUpdate,
    int eventLimit,
    int historyLimit,
    int changeLimit,
    @Nullable Span changeRetention,
    Map<String, Rule> alerts) {
  public static final List<String> KEYS =
      List.of(
          "name",
          "autoUpdate",
          "eventLimit",
          "historyLimit",
          "changeLimit",
          "changeRetention",
          "alerts",
          "figures");

  private static final int MAX_LIMIT = 100_000;

  /** Changes stay off the heap, so there can be more of them. */
  public static final int MAX_CHANGES = 10_000_000;

  private static final String DEFAULT_RETENTION = "P7D";

  static Upkeep parse(Options options, List<OwnFigure> figures) {
    return new Upkeep(
        options.flag("autoUpdate", true),
        (int) options.integer("eventLimit", 10_000, 0, MAX_LIMIT),
        (int) options.integer("historyLimit", 1_000, 0, MAX_LIMIT),
        (int) options.integer("changeLimit", 10_000, 0, MAX_CHANGES),
        retention(options),
        Rule.parseAll(options, figures));
  }

  /** A limit that is named alone trims by itself, as it did before there was a retention. */
  private static @Nullable Span retention(Options options) {
    if (options.get("changeRetention") != null) return Span.positive(options, "changeRetention");
    return options.get("changeLimit") == null ? Span.of(DEFAULT_RETENTION) : null;
  }

  Upkeep withAlerts(Map<String, Rule> others) {
    return new Upkeep(autoUpdate, eventLimit, historyLimit, changeLimit, changeRetention, others);
  }

  void describe(Map<String, @Nullable Object> map) {
    Map<String, Object> rules = new TreeMap<>();
    alerts.forEach((rule, each) -> rules.put(rule, each.describe()));
    map.put("alerts", rules);
    map.put("autoUpdate", autoUpdate);
    describeLimits(map);
  }

  private void describeLimits(Map<String, @Nullable Object> map) {
    map.put("eventLimit", (long) eventLimit);
    map.put("historyLimit", (long) historyLimit);
    map.put("changeLimit", (long) changeLimit);
    map.put("changeRetention", changeRetention == null ? null : changeRetention.toString());
  }

  /** A call's options, with these limits where it names none. To reset one would delete history. */
  public Options keptIn(Options call) {
    Map<String, @Nullable Object> limits = new HashMap<>();
    describeLimits(limits);
    if (call.get("changeLimit") != null) limits.remove("changeRetention");
    Options all = call;
    for (Map.Entry<String, @Nullable Object> limit : limits.entrySet()) {
      if (call.get(limit.getKey()) == null) all = all.with(limit.getKey(), limit.getValue());
    }
    return all;
  }

  /** Bounds the logs by these settings. */
  public void limit(Ledger ledger) {
    ledger.limit(eventLimit, historyLimit);
  }
}
