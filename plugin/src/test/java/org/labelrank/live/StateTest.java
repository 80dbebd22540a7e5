package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StateTest {
  /** An event, then the state that each state goes to. Those that are not named stay. */
  private static final String TABLE =
      """
      GONE              ANY > ABSENT
      UNREADABLE        ANY > DAMAGED
      TOO_NEW           ANY > NEWER_FORMAT
      UNLOADED          ABSENT READY UPDATING PAUSED INTERRUPTED DAMAGED NEWER_FORMAT > LOADING
      IMPORTED          ABSENT LOADING READY UPDATING PAUSED INTERRUPTED FAILED > WAITING
      IMPORTED          DAMAGED NEWER_FORMAT > WAITING
      LEASE_LOST        WORKING INTERRUPTED WAITING FAILED > READ_ONLY
      LEASE_GAINED      READ_ONLY INTERRUPTED > LOADING
      DETECT_BEGAN      ABSENT WORKING INTERRUPTED WAITING READ_ONLY FAILED > DETECTING
      DETECT_STOPPED    DETECTING > INTERRUPTED
      GO_ON             WAITING INTERRUPTED > UPDATING
      FLAGGED           READY > UPDATING
      CAUGHT_UP         WORKING > READY
      BEHIND            WORKING > UPDATING
      AUTO_UPDATE_OFF   WORKING > PAUSED
      DETECT_UNWRITTEN  WORKING > DETECTING
      DETECT_UNWRITTEN  READ_ONLY > INTERRUPTED
      WORK_FAILED       WORKING > FAILED
      RECOVERED         FAILED > LOADING
      """
          .replace("WORKING", "LOADING READY UPDATING PAUSED DETECTING");

  @ParameterizedTest
  @EnumSource(State.Event.class)
  void everyTransitionIsInTheTable(State.Event event) {
    List<List<String>> rows =
        TABLE
            .lines()
            .map(line -> List.of(line.split(" +", -1)))
            .filter(row -> row.get(0).equals(event.name()))
            .toList();
    assertThat(rows).isNotEmpty();
    for (State state : State.values()) {
      String expected =
          rows.stream()
              .filter(
                  row ->
                      row.contains("ANY") || row.subList(1, row.size() - 1).contains(state.name()))
              .map(row -> row.get(row.size() - 1))
              .findFirst()
              .orElse(state.name());
      assertThat(state.after(event)).as("from %s", state).hasToString(expected);
    }
  }
}
