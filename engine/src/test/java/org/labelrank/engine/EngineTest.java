package org.labelrank.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Subject;
import org.labelrank.api.AlertRule;
import org.labelrank.partition.Partition;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/** Events, alerts, tenants, hubs and resuming, on components, whose right answer is plain. */
class EngineTest {
  private static final Workers ALONE = new Workers(1, Control.NONE);
  private static final Method COMPONENTS = new Method(new ComponentParameters(), Granularity.FLAT);

  private Engine engine =
      detect(new BulkLoad(new long[0], false, false, true, place -> Traits.PLAIN), COMPONENTS);

  private static Engine detect(BulkLoad load, Method method) {
    Engine found = Start.afresh(load.finish(ALONE), method);
    found.detect(ALONE);
    return found;
  }

  /** Returns the update's events. */
  private List<String> update(Consumer<Edits> edits) {
    long version = engine.ledger().issued();
    engine.edit(edits);
    engine.update(ALONE);
    engine.ledger().saved();
    return engine.view().events(0, version).entries().stream()
        .map(
            event ->
                event.type() + " " + event.fromIds() + " " + event.toIds() + " " + event.size())
        .toList();
  }

  private List<String> path(int from, int to) {
    return update(
        edits -> {
          for (int node = from; node <= to; node++) {
            if (!engine.view().contains(node)) edits.addNode(node, Traits.PLAIN);
            if (node > from) edits.setWeight(node - 1, node, 1);
          }
        });
  }

  @Test
  void theLargerSideKeepsTheIdThroughEachEvent() {
    assertThat(path(0, 2)).containsExactly("BIRTH [] [0] 3");
    assertThat(path(3, 7)).containsExactly("BIRTH [] [1] 5");
    assertThat(path(2, 3)).containsExactly("MERGE [1, 0] [1] 8");
    assertThat(update(edits -> edits.setWeight(5, 6, 0))).containsExactly("SPLIT [1] [1, 2] 8");
    assertThat(update(edits -> edits.setWeight(0, 1, 0))).as("one node leaves").isEmpty();
    assertThat(update(edits -> LongStream.of(6, 7).forEach(edits::removeNode)))
        .containsExactly("DEATH [2] [] 2");
  }

  @Test
  void aRuleSparesWhatIsThereAndFiresAgainAtTwiceTheSize() {
    path(100, 104);
    engine.ledger().declare(List.of(new AlertRule("ring", 0, figures -> figures.size() >= 4)));
    path(104, 105);
    for (int last = 1; last <= 8; last++) path(last - 1, last);
    assertThat(engine.view().alerts(0).entries())
        .extracting(alert -> alert.figures().size())
        .containsExactly(4, 8);
  }

  @Test
  void aHubLosesItsLinksAboveItsCapAndGetsThemBackBelow() {
    update(
        edits -> {
          edits.addNode(0, new Traits(null, true, 3, 0));
          for (int leaf = 1; leaf <= 4; leaf++) {
            edits.addNode(leaf, Traits.PLAIN);
            edits.setWeight(0, leaf, 1);
          }
        });
    assertThat(engine.view().communityCounts()).containsExactly(5L);
    update(edits -> edits.removeNode(4));
    assertThat(engine.view().communityCounts()).containsExactly(1L);
  }

  @Test
  void aTenantGetsTheCommunitiesThatItWouldGetAlone() {
    Edges small = Generator.planted(1500, 1);
    Edges large = Generator.planted(9000, 2);
    BulkLoad load =
        new BulkLoad(
            LongStream.range(0, 2100).toArray(),
            false,
            true,
            false,
            place -> new Traits(place < 300, true, Traits.ANY_DEGREE, 0));
    BulkLoad.Feed feed = load.feed();
    small.forEach(feed::add);
    large.forEach((from, to, weight) -> feed.add(300 + from, 300 + to, weight));
    View both = detect(load, new Method(Subject.MULTILEVEL, Granularity.FLAT)).view();
    assertThat(
            Measures.groups(
                IntStream.range(0, 300)
                    .boxed()
                    .collect(Collectors.toMap(node -> node, node -> both.idOf(node, 0)))))
        .isEqualTo(Measures.groups(new Subject(small, false, Subject.MULTILEVEL).ids()));
  }

  @Test
  void aResumeFlagsOnlyTheCommunitiesThatDiffer() {
    path(0, 2);
    path(3, 5);
    for (boolean changed : new boolean[] {false, true}) {
      Edges edges = new Edges().add(0, 1).add(1, 2).add(3, 4);
      if (changed) edges.add(5, 5);
      else edges.add(4, 5);
      Engine resumed =
          Start.resume(
              Subject.load(edges, false, ALONE),
              COMPONENTS,
              engine.ledger().checkpoint(true).copy(),
              new long[] {0, 0, 0, 1, 1, 1},
              ALONE);
      assertThat(resumed.view().flagged().sorted().toArray())
          .isEqualTo(changed ? new long[] {3, 4, 5} : new long[0]);
      resumed.update(ALONE);
      assertThat(LongStream.of(0, 3, 5).map(resumed.view()::finestIdOf).toArray())
          .containsExactly(0, 1, changed ? 2 : 1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void memoryComesBackOnceLoneNodesHaveJoined(int levels) {
    Granularity granularity = new Granularity(levels, Granularity.NO_CAP, 1);
    Edges edges = Generator.planted(50_000, 1);
    Subject grown = new Subject(new Edges(), false, Subject.MULTILEVEL, granularity, 1);
    Arrays.stream(edges.nodes()).forEach(grown::addNode);
    grown.update();
    edges.forEach(
        (a, b, weight) -> {
          if (a != b) grown.setWeight(a, b, 1);
        });
    grown.update();
    Partition finest = grown.engine.partitions.get(levels - 1);
    assertThat(finest.bound()).isGreaterThanOrEqualTo(edges.nodes().length);
    Map<Integer, Long> ids = grown.ids(levels - 1);

    grown.addNode(-1 >>> 1);
    Outcome outcome = grown.update();
    assertThat(finest.bound()).isLessThan(edges.nodes().length / 4);
    assertThat(grown.ids(levels - 1)).containsAllEntriesOf(ids);
    assertThat(outcome.renamed(levels - 1)).hasSize(1);
    assertThat(outcome.revisions().ended()).isEmpty();
  }
}
