package org.labelrank.engine;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import org.junit.jupiter.api.Test;

class TraitsTest {
  @Test
  void nodesThatLackTheSameValueHaveEqualTraits() {
    assertThat(traits(Double.NaN, 1))
        .isEqualTo(traits(Double.NaN, 1))
        .hasSameHashCodeAs(traits(Double.NaN, 1))
        .isNotEqualTo(traits(Double.NaN, 2))
        .isNotEqualTo(traits(1, Double.NaN));
  }

  private static Traits traits(double... values) {
    return Traits.PLAIN.with(DoubleArrayList.of(values));
  }
}
