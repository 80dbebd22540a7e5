package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;

/** Bringing one's own ids, at any level. */
class SeedsTest extends Records {
  private static final String LEVELS = KEYED + ", levels: 2, maxGroupSize: 5";

  @BeforeEach
  void giveIds() {
    cypher.run("MATCH (n:N) SET n.crm = 700 + n.id / 5, n.region = 40 + n.id / 5");
  }

  @Test
  void aListSeedsTheLevelsThatItNames() {
    assertThat(
            cypher
                .call("detect", LEVELS + ", seedProperty: [null, 'crm']")
                .<String>list("warnings"))
        .noneMatch(warning -> warning.contains("seed"));
    assertThat(cypher.ids("groupId")).isEqualTo(cypher.ids("crm"));
    assertThat(cypher.ids().values()).containsOnly(702L, 703L);
    neo4j.restart();
    assertThat(
            value("CALL labelrank.status() YIELD configuration RETURN configuration.seedProperty"))
        .isEqualTo(Arrays.asList(null, "crm"));
    assertThat(cypher.call("detect", LEVELS + ", seedProperty: 'region'").<String>list("warnings"))
        .anyMatch(warning -> warning.contains("seeds only level 0"));
    assertThat(lines()).containsEntry(0L, List.of(40L, 700L));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seedProperty: ['communityId', 'groupId']",
        "seedProperty: 'line'",
        "seedProperty: 'line', levelNumbering: 'finestFirst'"
      })
  void aDroppedModelComesBackFromItsOwnValues(String seeds) {
    String settings = LEVELS + ", communityLabel: 'C', overwrite: true, ";
    cypher.call(
        "detect", settings + seeds.replace("seedProperty: 'line'", "seedProperty: 'region'"));
    cypher.run("MATCH (c:C) SET c.summary = 'mine'");
    Map<Object, List<Long>> before = lines();
    cypher.call("drop");
    cypher.call("detect", settings + seeds);
    assertThat(lines()).isEqualTo(before);
    assertThat(value("MATCH (c:C) RETURN collect(c.summary + c.size)"))
        .isEqualTo(Collections.nCopies(4, "mine5"));
  }

  @Test
  void groupIdsThatASeededDetectReplacesAreNotGivenToOthers() {
    cypher.call("detect", LEVELS);
    Collection<Long> groups = cypher.ids("groupId").values();
    cypher.call("drop");
    cypher.call("detect", LEVELS + ", seedProperty: 'communityId', overwrite: true");
    assertThat(cypher.ids("groupId").values()).doesNotContainAnyElementsOf(groups);
  }

  @Test
  void communitiesThatWereBornSinceTheSeedingKeepTheirIds() {
    cypher.call("detect", LEVELS + ", seedProperty: ['region', 'crm']");
    cypher.load(new Edges().clique(20, 24));
    cypher.run("CREATE (:N {id: 30, region: -1}), (:N {id: 31, region: -1, crm: ''})");
    startFollowing();
    List<Row> communities =
        cypher.run(
            "CALL labelrank.communities() YIELD communityId, createdVersion, changedVersion");
    cypher.run(
        "CALL labelrank.status() YIELD configuration AS c CALL labelrank.detect(c) YIELD name RETURN name");
    assertThat(follow()).isEmpty();
    assertThat(
            cypher.run(
                "CALL labelrank.communities() YIELD communityId, createdVersion, changedVersion"))
        .isEqualTo(communities);
  }

  @Test
  void aGivenSeedBeatsAPresentIdAtAnyLevel() {
    cypher.call("detect", LEVELS);
    startFollowing();
    long taken = cypher.ids().get(0);
    cypher.run("MATCH (n:N {id: 7}) SET n.wish = $id", "id", taken);
    cypher.call("detect", LEVELS + ", seedProperty: [null, 'wish']");
    follow();
    neo4j.restart();
    assertThat(cypher.ids("groupId")).containsEntry(9, taken);
    assertThat(cypher.ids().values()).doesNotContain(taken);
  }

  @Test
  void aSeedThatLosesResolvesToItsMembers() {
    cypher.run("MATCH (n:N {id: 5}) SET n.crm = 700");
    cypher.call("detect", "variant: 'components', seedProperty: 'crm'");
    assertThat(cypher.call("resolve", "communityIds: 701").values())
        .containsEntry("state", "MERGED")
        .containsEntry("communityId", 700L);
  }

  @Test
  void mistakesAreNamed() {
    assertRefused(
        "CALL labelrank.detect({levels: 2, seedProperty: ['crm', 'crm']})",
        "is a seed at level 0 and at level 1");
    assertRefused(
        "CALL labelrank.detect({levels: 2, seedProperty: ['crm']})", "for each of the 2 levels");
    assertRefused(
        "CALL labelrank.detect({levels: 2, seedProperty: [1, 2]})", "for each of the 2 levels");
    assertRefused("CALL labelrank.detect({levels: 2, seedProperty: 'groupId'})", "Give a list");
    cypher.run("MATCH (n:N) SET n.both = [n.region, n.crm]");
    assertRefused("CALL labelrank.detect({seedProperty: 'both'})", "more seeds than 'levels'");
    assertThat(cypher.run("CALL labelrank.status()")).isEmpty();
  }
}
