package org.labelrank.config;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.ClassicParameters;
import org.labelrank.engine.IdentityRules;
import org.labelrank.engine.Parameters;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.values.Scalar;

/**
 * The relationship types and the properties that decide which nodes may, or must, be in one
 * community.
 */
public record Identity(
    List<String> together, List<String> apart, List<String> agree, List<String> differ) {
  static final List<String> KEYS = List.of("keepTogether", "keepApart", "mustAgree", "mustDiffer");

  /** Each takes eight bytes for every node. */
  private static final int MAX_PROPERTIES = 16;

  static Identity parse(Options options) {
    List<List<String>> names =
        KEYS.stream().map(key -> Projection.namesOrNone(options, key)).toList();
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
    Identity identity = new Identity(names.get(0), names.get(1), names.get(2), names.get(3));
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

  /**
   * A whole number of 53 bits that equal values share, or NaN for no value. NaN itself is how
   * pandas writes none.
   */
  public static double code(@Nullable Object value) {
    return value == null
            || Scalar.isBlank(value)
            || (value instanceof Number number && Double.isNaN(number.doubleValue()))
        ? Double.NaN
        : (double) (Scalar.fingerprint(value) >>> 11);
  }

  private List<List<String>> byKey() {
    return List.of(together, apart, agree, differ);
  }

  void describe(Map<String, @Nullable Object> map) {
    for (int k = 0; k < KEYS.size(); k++) map.put(KEYS.get(k), byKey().get(k));
  }
}
