package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;

class EventsIT extends SharedServer {
  private long seen;

  @ParameterizedTest
  @ValueSource(strings = {"multilevel", "classic"})
  void aScriptedEvolutionYieldsExactlyItsEvents(String variant) {
    cypher.load(new Edges().clique(0, 8).clique(8, 14).clique(14, 19).add(19, 0).add(19, 1));
    cypher.call("detect", "variant: '" + variant + "'");
    assertThat(news()).isEmpty();

    cypher.apply(
        new Evolution.Step(
            List.of(),
            List.of(
                new Change(19, 0, 0),
                new Change(19, 1, 0),
                new Change(19, 8, 1),
                new Change(19, 9, 1)),
            List.of()));
    assertThat(news()).as("one node changes sides").isEmpty();
    assertThat(cypher.ids()).containsEntry(19, 1L);

    cypher.apply(new Evolution().apply(Evolution.growth(new Edges().clique(20, 24), 6).get(0)));
    assertThat(news()).containsExactly("BIRTH [] [3] 4");

    join(14, 19, 20, 24);
    assertThat(news()).containsExactly("MERGE [2, 3] [2] 9");

    cypher.run("MATCH ()-[r {joins: true}]->() DELETE r");
    assertThat(news()).containsExactly("SPLIT [2] [2, 4] 9");
    assertThat(cypher.ids()).containsEntry(14, 2L).containsEntry(20, 4L);

    long beforeDeath = seen;
    cypher.run("MATCH (n:N) WHERE n.id >= 20 DETACH DELETE n");
    assertThat(news()).containsExactly("DEATH [4] [] 4");

    assertThat(cypher.run("CALL labelrank.events({communityId: 3})"))
        .extracting(row -> row.text("type"))
        .containsExactly("BIRTH", "MERGE");
    assertThat(cypher.run("CALL labelrank.history()"))
        .extracting(row -> row.integer("communityCount"))
        .containsExactly(3L, 3L, 4L, 3L, 4L, 3L);
    assertThat(cypher.run("CALL labelrank.communities({since: 2})"))
        .extracting(row -> row.integer("communityId"))
        .containsExactly(2L);
    assertThat(cypher.run("CALL labelrank.communities({since: $v})", "v", beforeDeath)).isEmpty();
  }

  @Test
  void aReaderWhoAsksForMoreThanIsRetainedIsToldSo() {
    cypher.call("detect", "eventLimit: 2, historyLimit: 3");
    for (int i = 0; i < 5; i++) {
      cypher.run("CREATE (:N)-[:E]->(:N)");
      cypher.call("update");
    }
    assertRefused("CALL labelrank.events({since: 3})", "only since version 4", "eventLimit");
    assertRefused("CALL labelrank.history({since: 0})", "only since version 3", "historyLimit");
    assertThat(cypher.run("CALL labelrank.events({since: 4})")).hasSize(2);
    assertThat(cypher.run("CALL labelrank.history()")).hasSize(3);
    assertThat(cypher.call("configure", "eventLimit: 1").integer("eventsSince")).isEqualTo(5);
  }

  private List<String> news() {
    long since = seen;
    seen = cypher.call("update").integer("version");
    return cypher.run("CALL labelrank.events({since: $since})", "since", since).stream()
        .map(
            row ->
                "%s %s %s %s"
                    .formatted(
                        row.get("type"), row.get("fromIds"), row.get("toIds"), row.get("size")))
        .toList();
  }
}
