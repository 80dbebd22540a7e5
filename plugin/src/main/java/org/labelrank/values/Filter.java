package org.labelrank.values;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;

/**
 * Tests on an entity's properties, all of which must hold. An absent property fails all but {@code
 * exists: false}, unless {@code orAbsent} is given.
 */
public record Filter(List<Test> tests) {
  private static final int MAX_PROPERTIES = 32;

  private static final List<String> OPERATORS =
      List.of("ne", "gt", "gte", "lt", "lte", "in", "notIn", "exists", "orAbsent");
  private static final String EQUALS = "=";
  private static final List<Class<?>> KINDS =
      List.of(
          Number.class,
          String.class,
          Boolean.class,
          LocalDate.class,
          LocalDateTime.class,
          ZonedDateTime.class,
          LocalTime.class,
          OffsetTime.class,
          UUID.class);

  /** One test; the operand is {@link Scalar#canonical}. */
  public record Test(String property, String operator, Object operand, boolean orAbsent) {
    /** The values that it compares with: several for in and notIn. */
    public List<?> choices() {
      return operand instanceof List<?> items && (operator.equals("in") || operator.equals("notIn"))
          ? items
          : List.of(operand);
    }

    public boolean isAboutOrder() {
      return operator.startsWith("g") || operator.startsWith("l");
    }

    /**
     * Why the result for this value is likely not what was meant, or null. It completes "a value
     * that".
     */
    public @Nullable String oddity(@Nullable Object stored) {
      if (stored == null || (stored instanceof Number && operand instanceof Number)) return null;
      if (operator.equals("exists"))
        return Scalar.isBlank(stored) ? "is blank text, which counts as present" : null;
      Object value = Scalar.canonical(stored);
      List<?> choices = choices();
      if (choices.isEmpty()
          || choices.get(0) instanceof List<?>
          || choices.stream().anyMatch(choice -> Scalar.equal(value, choice))) return null;
      if (choices.stream().allMatch(choice -> Scalar.compare(value, choice) == null))
        return "cannot be compared with " + Scalar.type(choices.get(0));
      if (!(value instanceof String text)) return null;
      if (!isAboutOrder())
        return choices.stream()
                .anyMatch(
                    choice ->
                        choice instanceof String other
                            && Scalar.loose(other).equals(Scalar.loose(text)))
            ? "differs from the filter's only in case or outer spaces"
            : null;
      Number bound = operand instanceof String ? Scalar.number(operand) : null;
      return bound != null
              && Scalar.number(text) != null
              && new Test(property, operator, bound, false).holds(text) != holds(text)
          ? "is compared as text, and would give the other result as a number"
          : null;
    }

    public boolean holds(@Nullable Object stored) {
      if (operator.equals("exists")) return operand.equals(stored != null);
      if (stored == null) return orAbsent;
      Object value = Scalar.canonical(stored);
      if (operator.equals(EQUALS) || operator.equals("ne"))
        return Scalar.equal(value, operand) == operator.equals(EQUALS);
      if (operand instanceof List<?> choices)
        return choices.stream().anyMatch(choice -> Scalar.equal(value, choice))
            == operator.equals("in");
      Integer order = Scalar.compare(value, operand);
      return order != null
          && (order == 0 ? operator.endsWith("e") : order > 0 == operator.startsWith("g"));
    }
  }

  /** Of the map under the key. */
  public static Filter parse(Options options, String key) {
    Map<String, @Nullable Object> given =
        options.map(
            key,
            "a map from each property to a value, or to a map of " + String.join(", ", OPERATORS));
    if (given.size() > MAX_PROPERTIES)
      throw options.invalid(key, "a map of at most " + MAX_PROPERTIES + " properties");
    return parse(given, key + ".");
  }

  /** Refusals put {@code prefix} before a property's name. */
  public static Filter parse(Map<String, @Nullable Object> given, String prefix) {
    List<Test> tests = new ArrayList<>();
    given.forEach(
        (property, value) -> {
          String where = "'" + prefix + property + "'";
          if (value instanceof Map<?, ?> operators && !operators.isEmpty())
            tests.addAll(Options.nested(where, value, OPERATORS, each -> tests(property, each)));
          else tests.add(new Test(property, EQUALS, operand(where, value, true), false));
        });
    return new Filter(List.copyOf(tests));
  }

  private static List<Test> tests(String property, Options given) {
    List<Test> tests = new ArrayList<>();
    boolean orAbsent = given.flag("orAbsent", false);
    for (String operator : OPERATORS) {
      if (!given.mentions(operator) || operator.equals("orAbsent")) continue;
      boolean needsList = operator.equals("in") || operator.equals("notIn");
      Object operand =
          operand("'" + operator + "'", given.get(operator), needsList || operator.equals("ne"));
      if (operator.equals("exists") && !(operand instanceof Boolean))
        throw given.invalid(operator, "true or false");
      if (needsList && !(operand instanceof List<?>)) throw given.invalid(operator, "a list");
      tests.add(new Test(property, operator, operand, orAbsent));
    }
    if (tests.isEmpty() || (orAbsent && given.mentions("exists")))
      throw new Refusal(
          "'orAbsent' goes beside a test other than 'exists', as in {ne: false, orAbsent: true}.");
    return tests;
  }

  private static Object operand(String where, @Nullable Object given, boolean listAllowed) {
    Object value = given != null && given.getClass().isArray() ? Options.items(given) : given;
    if (listAllowed && value instanceof List<?> items)
      return items.stream().map(item -> operand(where, item, false)).toList();
    if (value != null && KINDS.stream().anyMatch(kind -> kind.isInstance(value)))
      return Scalar.canonical(value);
    throw new Refusal(
        where
            + " must be a number, text, a boolean, a date or a time"
            + (listAllowed ? ", or a list of those" : "")
            + ", but is "
            + Options.show(value)
            + ". A map of "
            + String.join(", ", OPERATORS)
            + " gives further tests, such as {exists: false}.");
  }

  public boolean passes(Function<String, @Nullable Object> properties) {
    for (Test test : tests) {
      if (!test.holds(properties.apply(test.property))) return false;
    }
    return true;
  }

  public List<String> properties() {
    return tests.stream().map(Test::property).distinct().toList();
  }

  /** As {@link #parse} reads it. */
  public @Nullable Map<String, Object> describe() {
    Map<String, Object> map = new TreeMap<>();
    tests.stream()
        .collect(Collectors.groupingBy(Test::property))
        .forEach(
            (property, own) -> {
              Map<String, Object> operands = new TreeMap<>();
              own.forEach(test -> operands.put(test.operator, test.operand));
              if (own.get(0).orAbsent) operands.put("orAbsent", true);
              map.put(property, operands.getOrDefault(EQUALS, operands));
            });
    return map.isEmpty() ? null : map;
  }
}
