package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What users rely on, whichever events come in whichever order. */
class StateTest {
  private static Set<State> reachable(State from, State.Event... without) {
    Set<State> reached = EnumSet.of(from);
    for (int step = 0; step < State.values().length; step++) {
      for (State state : List.copyOf(reached))
        Arrays.stream(State.Event.values())
            .filter(event -> !List.of(without).contains(event))
            .map(state::after)
            .forEach(reached::add);
    }
    return reached;
  }

  @Test
  void everyStateCanBeReachedAndCanBecomeReady() {
    assertThat(reachable(State.ABSENT)).containsExactlyInAnyOrder(State.values());
    assertThat(State.values())
        .allMatch(
            state ->
                reachable(state, State.Event.GONE, State.Event.UNREADABLE, State.Event.TOO_NEW)
                    .contains(State.READY));
  }

  @Test
  void aModelThatCannotBeReadNeverRunsUntilItIsReadAgain() {
    for (State state : List.of(State.DAMAGED, State.NEWER_FORMAT))
      assertThat(reachable(state, State.Event.UNLOADED, State.Event.IMPORTED, State.Event.GONE))
          .noneMatch(State::runsByItself);
  }

  @Test
  void aMemberThatMayNotWriteStaysIdleUntilItHasTheLease() {
    assertThat(State.values())
        .noneMatch(state -> state.after(State.Event.LEASE_LOST).runsByItself());
    assertThat(
            reachable(
                State.READ_ONLY,
                State.Event.LEASE_GAINED,
                State.Event.DETECT_BEGAN,
                State.Event.DETECT_UNWRITTEN,
                State.Event.GONE,
                State.Event.UNREADABLE,
                State.Event.TOO_NEW))
        .containsExactly(State.READ_ONLY);
  }

  @Test
  void noOutcomeOfWorkHidesAWaitOrAFailure() {
    for (State state : List.of(State.WAITING, State.INTERRUPTED, State.FAILED))
      assertThat(
              List.of(
                  State.Event.CAUGHT_UP,
                  State.Event.BEHIND,
                  State.Event.FLAGGED,
                  State.Event.AUTO_UPDATE_OFF,
                  State.Event.WORK_FAILED))
          .allMatch(event -> state.after(event) == state);
  }

  @Test
  void aModelIsReadyOnlyOnceItHasCaughtUp() {
    assertThat(reachable(State.ABSENT, State.Event.CAUGHT_UP)).doesNotContain(State.READY);
    assertThat(
            List.of(
                State.Event.FLAGGED,
                State.Event.BEHIND,
                State.Event.UNLOADED,
                State.Event.WORK_FAILED))
        .noneMatch(event -> State.READY.after(event) == State.READY);
  }
}
