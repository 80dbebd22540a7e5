package org.labelrank.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.labelrank.engine.CommunityTable.NO_ID;

import java.util.List;
import org.junit.jupiter.api.Test;

class FatesTest {
  @Test
  void theOldestMergesAreForgottenAndNeverTakenForEnds() {
    Fates fates = new Fates(0, Fates.Ends.NONE);
    long living = fates.issue();
    for (int i = 0; i < 100_010; i++) fates.end(fates.issue(), living);
    long ended = fates.issue();
    fates.end(ended, NO_ID);
    fates.trim(5);
    for (Fates each : List.of(fates, new Fates(fates.nextId(), fates.checkpoint(true)))) {
      assertThat(each.of(10, id -> id == living).state()).isEqualTo(Fates.State.FORGOTTEN);
      assertThat(each.of(11, id -> id == living))
          .isEqualTo(new Fates.Fate(Fates.State.MERGED, living));
      assertThat(each.of(ended, id -> id == living).state()).isEqualTo(Fates.State.ENDED);
    }
  }

  @Test
  void aReservedIdIsPassedOver() {
    Fates fates = new Fates(3, Fates.Ends.NONE);
    fates.reserve(4);
    assertThat(List.of(fates.issue(), fates.issue())).containsExactly(3L, 5L);
  }
}
