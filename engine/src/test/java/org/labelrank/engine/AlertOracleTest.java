package org.labelrank.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Subject;
import org.labelrank.api.Alert;
import org.labelrank.api.AlertRule;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Measures;

class AlertOracleTest {
  private static final List<AlertRule> RULES =
      List.of(new AlertRule("ring", 0, figures -> figures.size() >= 4));

  /**
   * The oracle remembers the members of each report. A ring is known if half of it was last
   * reported together, in an alert whose id resolves to it.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aRingOfMostlyNewMembersFiresHoweverItsLinksArrive(int seed) {
    Random random = new Random(seed);
    Edges star = new Edges();
    for (int leaf = 1; leaf < 40; leaf++) star.add(0, leaf);
    Subject subject = new Subject(star, false, new ComponentParameters());
    subject.engine.ledger().declare(RULES);
    Map<Integer, Set<Integer>> lastReport = new HashMap<>();
    IdentityHashMap<Set<Integer>, Long> alerted = new IdentityHashMap<>();
    Set<Integer> spared = subject.ids().keySet();
    spared.forEach(node -> lastReport.put(node, spared));
    for (int round = 0; round < 3000; round++) {
      for (int edit = random.nextInt(3); edit >= 0; edit--) {
        int a = random.nextInt(150);
        if (!subject.view.contains(a)) subject.addNode(a);
        else if (random.nextBoolean()) subject.setWeight(a, random.nextInt(150), 1);
        else if (random.nextBoolean())
          subject.view.neighbours(a).forEach(b -> subject.setWeight(a, (int) b, 0));
        else {
          lastReport.remove(a);
          subject.removeNode(a);
        }
      }
      long seen = subject.view.lastAlert();
      subject.update();
      subject.engine.ledger().saved();
      List<Long> expected = new ArrayList<>();
      for (Set<Integer> ring : Measures.groups(subject.ids())) {
        long id = subject.view.idOf(ring.iterator().next(), 0);
        if (ring.size() < 4
            || isKnown(
                ring,
                lastReport,
                report ->
                    !alerted.containsKey(report)
                        || subject.view.fateOf(alerted.get(report)).communityId() == id)) continue;
        alerted.put(ring, id);
        ring.forEach(node -> lastReport.put(node, ring));
        expected.add(id);
      }
      assertThat(subject.view.alerts(seen).entries().stream().map(Alert::communityId))
          .containsExactlyInAnyOrderElementsOf(expected);
    }
    assertThat(subject.view.lastAlert()).isGreaterThan(50);
  }

  private static boolean isKnown(
      Set<Integer> ring, Map<Integer, Set<Integer>> lastReport, Predicate<Set<Integer>> leadsToIt) {
    IdentityHashMap<Set<Integer>, Integer> votes = new IdentityHashMap<>();
    ring.stream()
        .filter(lastReport::containsKey)
        .forEach(node -> votes.merge(lastReport.get(node), 1, Integer::sum));
    return votes.keySet().stream()
        .anyMatch(
            report ->
                2 * votes.get(report) >= ring.size()
                    && ring.size() < 2 * report.size()
                    && leadsToIt.test(report));
  }
}
