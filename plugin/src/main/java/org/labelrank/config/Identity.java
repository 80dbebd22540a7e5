package org.labelrank.config;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.ClassicParameters;
import org.labelrank.engine.IdentityRules;
import org.labelrank.engine.Parameters;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.values.Filter;
import org.labelrank.values.Scalar;

/**
 * The relationship types and the properties that decide which nodes may, or must, be in one
 * community.
 *
 * @param filters by type, what its relationships must pass to decide anything
 */
public record Identity(
    List<String> together,
    List<String> apart,
    List<String> agree,
    List<String> differ,
    Map<String, Filter> filters) {
  static final List<String> KEYS = List.of("keepTogether", "keepApart", "mustAgree", "mustDiffer");

  /** Each takes eight bytes for every node. */
  private static final int MAX_PROPERTIES = 16;

  static Identity parse(Options options) {
    Map<String, Filter> filters = new TreeMap<>();
    List<List<String>> names = new ArrayList<>();
    for (String key : KEYS) {
      Map<String, Filter> byType =
          key.startsWith("keep")
              ? Projection.settingsByName(
                  options, key, List.of("filter"), own -> Filter.parse(own, "filter"))
              : Map.of();
      filters.putAll(byType);
      names.add(
          Projection.namesOrNone(
              byType.isEmpty() ? options : options.with(key, List.copyOf(byType.keySet())), key));
    }
    filters.values().removeIf(filter -> filter.tests().isEmpty());
    for (int k = 0; k < KEYS.size(); k += 2) {
      for (String name : names.get(k)) {
        if (names.get(k + 1).contains(name))
          throw new Refusal(
              "'"
                  + KEYS.get(k)
                  + "' and '"
                  + KEYS.get(k + 1)
                  + "' both name '"
                  + name
                  + "'. They must be different.");
      }
    }
    Identity identity =
        new Identity(names.get(0), names.get(1), names.get(2), names.get(3), filters);
    if (identity.properties().size() > MAX_PROPERTIES)
      throw new Refusal(
          "'mustAgree' and 'mustDiffer' take at most " + MAX_PROPERTIES + " properties together.");
    return identity;
  }

  /** Refuses rules that the variant cannot keep, or that read what the model writes. */
  void check(Parameters parameters, Columns columns) {
    agree.forEach(property -> columns.refuseIfWritten("mustAgree", property));
    differ.forEach(property -> columns.refuseIfWritten("mustDiffer", property));
    for (int k = 0; k < KEYS.size() && parameters instanceof ClassicParameters; k++) {
      if (!byKey().get(k).isEmpty())
        throw new Refusal(
            "'"
                + KEYS.get(k)
                + "' needs variant 'multilevel' or 'components', but the variant is 'classic'.");
    }
  }

  public IdentityRules rules() {
    return new IdentityRules(!types().isEmpty(), agree.size(), differ.size());
  }

  public Filter filter(String type) {
    return filters.getOrDefault(type, new Filter(List.of()));
  }

  /** The key that names this type. */
  public String keyOf(String type) {
    return KEYS.get(together.contains(type) ? 0 : 1);
  }

  public List<String> types() {
    return Definition.keys(together, apart);
  }

  /** In the order of their columns. */
  public List<String> properties() {
    return Definition.keys(agree, differ);
  }

  /** What a relationship of this type decides, as a bit of {@link IdentityRules}; or 0. */
  public int decision(String type) {
    return together.contains(type)
        ? IdentityRules.TOGETHER
        : apart.contains(type) ? IdentityRules.APART : 0;
  }

  /** A whole number of 53 bits that equal values share, or null for no value. */
  public static @Nullable Double code(@Nullable Object value) {
    return value == null || Scalar.isMissing(value)
        ? null
        : (double) (Scalar.fingerprint(value) >>> 11);
  }

  private List<List<String>> byKey() {
    return List.of(together, apart, agree, differ);
  }

  void describe(Map<String, @Nullable Object> map) {
    for (int k = 0; k < KEYS.size(); k++) {
      Map<String, Object> byType = new TreeMap<>();
      for (String type : byKey().get(k))
        byType.put(
            type,
            filters.containsKey(type)
                ? Map.of("filter", requireNonNull(filter(type).describe()))
                : Map.of());
      map.put(
          KEYS.get(k),
          k >= 2 || Collections.disjoint(byKey().get(k), filters.keySet())
              ? byKey().get(k)
              : byType);
    }
  }
}
