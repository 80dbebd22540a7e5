package org.labelrank.engine;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Subject;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Measures;

class LargeHubTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHubOfAHundredThousandNeighboursLeavesTheCommunitiesStanding(boolean classic) {
    Edges edges = new Edges();
    int members = 20_000;
    int hub = 100_000;
    for (int first = 0; first < members; first += 5) edges.clique(first, first + 5).add(hub, first);
    for (int leaf = members; leaf <= 116_000; leaf++) {
      if (leaf != hub) edges.add(hub, leaf);
    }
    Subject engine = new Subject(edges, false, classic ? Subject.CLASSIC : Subject.MULTILEVEL);
    assertThat(Measures.groups(engine.ids()))
        .hasSize(members / 5 + 1)
        .allMatch(group -> group.size() == (group.contains(hub) ? 96_001 : 5));
    assertThat(engine.engine.bytes()).isLessThan(30 << 20);
    engine.addNode(200_000);
    engine.setWeight(hub, 200_000, 1);
    assertThat(engine.update().renamed(0).count()).isLessThan(100);
  }
}
