package org.labelrank.testkit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs statements that it draws from a list. Each gets two random node ids, as {@code $a} and
 * {@code $b}.
 */
public final class RandomWrites {
  private final Random random;
  private final List<String> statements;
  private final int firstId;
  private final int endId;
  private final Map<String, Supplier<Object>> further = new LinkedHashMap<>();
  private @Nullable IntUnaryOperator partner;

  /**
   * A statement that is listed twice comes twice as often. The ids are those from {@code firstId}
   * up to {@code endId}.
   */
  public RandomWrites(Random random, List<String> statements, int firstId, int endId) {
    this.random = random;
    this.statements = statements;
    this.firstId = firstId;
    this.endId = endId;
  }

  /** Has {@code $b} follow from {@code $a}, so that links form groups. */
  public RandomWrites near(IntUnaryOperator secondId) {
    partner = secondId;
    return this;
  }

  /** Adds a parameter. */
  public RandomWrites with(String name, Supplier<Object> value) {
    further.put(name, value);
    return this;
  }

  /** Runs at least one statement, and at most so many. */
  public void run(Cypher cypher, int most) {
    for (int left = random.nextInt(most); left >= 0; left--) {
      int a = random.nextInt(firstId, endId);
      List<Object> parameters =
          new ArrayList<>(
              List.of(
                  "a",
                  a,
                  "b",
                  partner == null ? random.nextInt(firstId, endId) : partner.applyAsInt(a)));
      further.forEach((name, value) -> Collections.addAll(parameters, name, value.get()));
      cypher.run(statements.get(random.nextInt(statements.size())), parameters.toArray());
    }
  }
}
