package org.labelrank.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;

/**
 * The properties that hold the ids to start from.
 *
 * @param names coarsest first, with null for a level that has none; or the one that was given alone
 * @param single it was given alone. It seeds level 0, or every level where it holds a list
 */
public record SeedProperty(List<@Nullable String> names, boolean single) {
  public static final SeedProperty NONE = new SeedProperty(List.of(), false);
  private static final String KEY = "seedProperty";

  static SeedProperty parse(Options options, int levels, Columns columns) {
    if (options.get(KEY) == null) return NONE;
    String expected =
        "a property, or a list with a property or a null for each of the " + levels + " levels";
    boolean single = options.get(KEY) instanceof String;
    if (!single && options.list(KEY).size() != levels) throw options.invalid(KEY, expected);
    List<@Nullable String> names = new ArrayList<>();
    for (Object given : options.list(KEY)) {
      if (given != null && !(given instanceof String)) throw options.invalid(KEY, expected);
      names.add(options.with(KEY, given).optionalName(KEY));
    }
    // That would hand the groups' ids to level 0.
    if (single && Objects.equals(names.get(0), columns.name(Columns.Kind.GROUP)))
      throw new Refusal(
          "'groupProperty' and 'seedProperty' both name the property '"
              + names.get(0)
              + "', but a single 'seedProperty' seeds level 0. Give a list with a property or a null for each level.");
    return names.stream().allMatch(Objects::isNull) ? NONE : new SeedProperty(names, single);
  }

  public boolean isSet() {
    return !names.isEmpty();
  }

  public List<String> properties() {
    return names.stream().flatMap(Stream::ofNullable).toList();
  }

  void describe(Map<String, @Nullable Object> map) {
    map.put(KEY, single ? names.get(0) : isSet() ? names : null);
  }
}
