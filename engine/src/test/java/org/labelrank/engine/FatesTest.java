package org.labelrank.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.labelrank.api.CommunityTable.NO_ID;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.labelrank.api.End;
import org.labelrank.api.Ends;
import org.labelrank.api.Fate;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Identities;
import org.labelrank.graph.NodeIndex;
import org.labelrank.ids.Fates;

class FatesTest {
  private static final Identities NO_NODES =
      new Graph(new NodeIndex(new long[0]), false).identities();

  @Test
  void theOldestMergesAreForgottenAndNeverTakenForEnds() {
    Fates fates = new Fates(0, Ends.NONE, NO_NODES);
    long living = fates.issue();
    for (int i = 0; i < 100_010; i++) fates.end(End.of(fates.issue(), living));
    long ended = fates.issue();
    fates.end(End.of(ended, NO_ID));
    fates.trim(5);
    for (Fates each : List.of(fates, new Fates(fates.nextId(), fates.checkpoint(true), NO_NODES))) {
      assertThat(each.of(10, id -> id == living, level -> null).state())
          .isEqualTo(Fate.State.FORGOTTEN);
      assertThat(each.of(11, id -> id == living, level -> null))
          .isEqualTo(new Fate(Fate.State.MERGED, living));
      assertThat(each.of(ended, id -> id == living, level -> null).state())
          .isEqualTo(Fate.State.ENDED);
    }
  }

  @Test
  void aReservedIdIsPassedOver() {
    Fates fates = new Fates(3, Ends.NONE, NO_NODES);
    fates.reserve(4);
    assertThat(List.of(fates.issue(), fates.issue())).containsExactly(3L, 5L);
  }
}
