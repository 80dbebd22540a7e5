package org.labelrank.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CursorsTest {
  private static final Cursors BACKUP = Cursors.startingAt(0, 5000);

  @Test
  void eachNumberHasOneCursorAndAJumpLeavesTheEarlierOnes() {
    Cursors cursors = BACKUP.with(BACKUP.jumpAfter(3, 9), 0);
    assertThat(LongStream.rangeClosed(0, 5).map(cursors::cursorOf))
        .containsExactly(5000L, 5001L, 5002L, 5003L, 9001L, 9002L);
    for (long number = 0; number < 6; number++)
      assertThat(cursors.numberOf(cursors.cursorOf(number))).isEqualTo(number);
  }

  @Test
  void theCursorsOfAnotherFutureMeanNoEntry() {
    Cursors lost = BACKUP.with(BACKUP.jumpAfter(3, 7), 0);
    Cursors restored = BACKUP.with(BACKUP.jumpAfter(3, 9), 0);
    for (long cursor : new long[] {BACKUP.cursorOf(4), lost.cursorOf(4), lost.cursorOf(6), 9000})
      assertThat(restored.numberOf(cursor)).isEqualTo(Cursors.NEVER);
  }

  @Test
  void aClockThatWentBackStillRaisesThem() {
    assertThat(BACKUP.with(BACKUP.jumpAfter(3, 1), 0).cursorOf(4)).isEqualTo(5005);
  }

  @Test
  void jumpsBelowTheFloorAreForgotten() {
    Cursors cursors = BACKUP;
    for (int load = 1; load <= 100; load++)
      cursors = cursors.with(cursors.jumpAfter(10L * load, 10L * load), 10L * load - 20);
    assertThat(cursors.jumps()).hasSize(4);
    assertThat(cursors.cursorOf(980)).isEqualTo(970_010);
  }
}
