package org.labelrank.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SavePolicyTest {
  private long now;
  private final SavePolicy policy = new SavePolicy(() -> now);

  @Test
  void changesThatNothingWaitsForAreSavedTwoSecondsAfterTheFirst() {
    assertThat(policy.isDue(false)).isFalse();
    now += 1_999_000_000;
    assertThat(policy.isDue(false)).isFalse();
    assertThat(policy.nanosUntilDue()).isEqualTo(1_000_000);
    now += 1_000_000;
    assertThat(policy.isDue(false)).isTrue();
    policy.saved();
    assertThat(policy.isDue(false)).isFalse();
    assertThat(policy.isDue(true)).isTrue();
  }

  @Test
  void aHeldStoreIsTriedEverLessOftenHoweverPressingTheSave() {
    List<Long> waits = new ArrayList<>();
    for (int attempt = 0; attempt < 8; attempt++) {
      policy.held();
      assertThat(policy.isDue(true)).isFalse();
      waits.add(policy.nanosUntilDue() / 1_000_000);
      now += policy.nanosUntilDue();
      assertThat(policy.isDue(false)).isTrue();
    }
    assertThat(waits).containsExactly(4L, 12L, 28L, 60L, 124L, 250L, 250L, 250L);
    policy.saved();
    assertThat(policy.isHeld()).isFalse();
  }
}
