package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PaceTest {
  @Test
  void aClientThatWaitsForEachUpdateIsNotMadeToPause() {
    Pace pace = new Pace();
    for (int update = 0; update < 100; update++) pace.worked(2_000_000, true);
    assertThat(pace.waitNanos()).isZero();
  }

  @Test
  void oneLongRoundDoesNotDelayTheNextCommit() {
    Pace pace = new Pace();
    pace.worked(10_000_000, false);
    assertThat(pace.waitNanos()).isZero();
    for (int update = 0; update < 50; update++) pace.worked(2_000_000, true);
    assertThat(pace.waitNanos()).isZero();
  }
}
