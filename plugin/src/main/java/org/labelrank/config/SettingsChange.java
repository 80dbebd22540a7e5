package org.labelrank.config;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;

/**
 * How the settings of a deployment differ from a model's, and the least that makes them hold.
 *
 * @param definition what the model has afterwards
 * @param changedKeys each with its values "from" and "to"
 */
public record SettingsChange(
    Action action, Definition definition, Map<String, Object> changedKeys) {
  /** Each of the last three does the work of those before it too. The names are shown to users. */
  public enum Action {
    CREATE,
    NONE,
    CONFIGURE,
    REWRITE,
    DETECT
  }

  /**
   * They stay as they are unless a call names them, so that a deployment does not undo what an
   * operator has set.
   */
  private static final List<String> UPKEEP = Definition.keys(Upkeep.KEYS, List.of("concurrency"));

  /** They leave every community as it is. */
  private static final List<String> WRITTEN =
      Definition.keys(
          Columns.KEYS,
          MirrorNames.KEYS,
          List.of("watchProperties", "keyProperty", "returningIds", "survivor"));

  /**
   * {@code earlier} is null if there is no model, and {@code nextId} is the first id that it has
   * not issued.
   */
  public static SettingsChange of(@Nullable Definition earlier, long nextId, Options given) {
    OneTimeKeys once = OneTimeKeys.parse(given);
    if (earlier == null)
      return new SettingsChange(Action.CREATE, Definition.parse(given), Map.of());
    Map<String, @Nullable Object> settings = earlier.toMap();
    Options whole = earlier.upkeep().keptIn(given);
    for (String key : UPKEEP) {
      if (whole.get(key) == null && !key.equals("changeRetention"))
        whole = whole.with(key, settings.get(key));
    }
    Definition asked = Definition.parse(whole);
    Map<String, @Nullable Object> wanted = asked.toMap();
    Map<String, @Nullable Object> before = Meaning.of(earlier);
    Map<String, @Nullable Object> after = Meaning.of(asked);
    Map<String, Object> changed = new TreeMap<>();
    Action action =
        once.seedAt() != null
            ? Action.DETECT
            : once.firstId() > nextId ? Action.CONFIGURE : Action.NONE;
    for (String key : Definition.DETECT_KEYS) {
      if (Objects.equals(before.get(key), after.get(key))
          || Objects.equals(settings.get(key), wanted.get(key))) continue;
      Map<String, @Nullable Object> values = new TreeMap<>();
      values.put("from", settings.put(key, wanted.get(key)));
      values.put("to", wanted.get(key));
      changed.put(key, values);
      Action needed =
          UPKEEP.contains(key)
              ? Action.CONFIGURE
              : WRITTEN.contains(key) ? Action.REWRITE : Action.DETECT;
      if (needed.compareTo(action) > 0) action = needed;
    }
    // Without a search, the graph keeps its stored spelling, so that the model in memory still fits
    // it.
    return new SettingsChange(
        action,
        action == Action.DETECT
            ? asked
            : Definition.parse(new Options(settings, Definition.DETECT_KEYS)),
        changed);
  }

  /**
   * Whether these settings, which are sound by themselves, mean something else than the model's.
   */
  public static boolean differs(Definition stored, Options given) {
    try {
      return !of(stored, 0, given).changedKeys().isEmpty();
    } catch (Refusal e) {
      // They do not fit the rules or the figures that the model has.
      return true;
    }
  }
}
