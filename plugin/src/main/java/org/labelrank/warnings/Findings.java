package org.labelrank.warnings;

import java.util.List;
import java.util.stream.IntStream;
import org.labelrank.api.Summary;
import org.labelrank.config.Window;
import org.labelrank.engine.KeyFaults;
import org.labelrank.engine.View;
import org.labelrank.read.ReadState;
import org.labelrank.scope.Sightings;

/**
 * What {@link Warnings} need to know of a model at one moment. It takes no pass over the graph.
 *
 * @param repeatedLevels those that have the same communities as the level above
 */
public record Findings(
    Sightings sightings,
    int nodes,
    boolean linked,
    boolean anyHub,
    boolean doubled,
    boolean anyExpiring,
    boolean allTenantsAlone,
    List<List<Object>> lookalikes,
    boolean blankTenant,
    int lostDecisions,
    List<Long> lostDecision,
    List<Integer> repeatedLevels,
    KeyFaults keyFaults) {

  public static Findings of(View view, ReadState readState) {
    return new Findings(
        readState.sightings(),
        view.nodeCount(),
        view.linkEnds() > 0,
        view.hasHubs(),
        view.hasDoubledSinceAWholeRun(),
        readState.expiries().next() != Window.NEVER,
        view.nodeCount() > 1 && view.tenantBound() == view.nodeCount(),
        readState.sightings().lookalikes.stream()
            .filter(pair -> pair.stream().allMatch(view::hasTenant))
            .toList(),
        readState.sightings().blankTenants.stream().anyMatch(view::hasTenant),
        view.lostDecisions(),
        view.lostDecision(),
        IntStream.range(1, view.levels())
            .filter(level -> repeats(view.summary(level), view.summary(level - 1)))
            .boxed()
            .toList(),
        KeyFaults.of(view));
  }

  /** Of a replay's whole history, before any snapshot. */
  public static Findings ofHistory(ReadState readState, int nodes, boolean linked) {
    Sightings seen = readState.sightings();
    return new Findings(
        seen,
        nodes,
        linked,
        false,
        false,
        false,
        false,
        List.copyOf(seen.lookalikes),
        !seen.blankTenants.isEmpty(),
        0,
        List.of(),
        List.of(),
        KeyFaults.NONE);
  }

  /** These findings about a history, with what holds for one of its snapshots. */
  public Findings at(Findings snapshot) {
    boolean allAtHubs = snapshot.anyHub && !snapshot.linked;
    return new Findings(
        sightings,
        nodes,
        linked && !allAtHubs,
        allAtHubs,
        snapshot.doubled,
        false,
        false,
        lookalikes,
        blankTenant,
        snapshot.lostDecisions,
        snapshot.lostDecision,
        snapshot.linked ? snapshot.repeatedLevels : List.of(),
        snapshot.keyFaults);
  }

  private static boolean repeats(Summary level, Summary above) {
    return level.communityCount() == above.communityCount()
        && level.shownNodes() == above.shownNodes();
  }
}
