package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.journal.NodeData;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;

/** What a key is, and where procedures take and give one. */
class KeysTest extends Records {
  private List<String> warnings() {
    return cypher.call("status").list("warnings");
  }

  private List<String> rows() {
    return changes().stream()
        .map(row -> row.values().get("key") + " " + row.get("from") + " " + row.get("to"))
        .toList();
  }

  @Test
  void anEditedKeyLeavesAndArrivesInTheSameCommunity() {
    cypher.call("detect", KEYED + ", variant: 'components'");
    startFollowing();
    cypher.run("MATCH (n:N {id: 3}) SET n.id = 'three'");
    assertThat(rows()).containsExactly("3 [0] []", "three [] [0]");
    neo4j.withoutPlugin(() -> cypher.run("MATCH (n:N {id: 'three'}) SET n.id = 3.0"));
    assertThat(rows()).containsExactly("three [0] []", "3 [] [0]");
    assertThat(cypher.call("communities").integer("changedVersion")).isEqualTo(1);
  }

  @Test
  void aDuplicateGoesByItsNodeIdUntilTheHolderGoes() {
    cypher.run("CREATE (:Gap)");
    cypher.load(new Edges().add(20, 21));
    cypher.call("detect", KEYED + ", variant: 'components'");
    startFollowing();
    // Its node id may be lower than the holder's, and must not count.
    cypher.run("MATCH (n:Gap) REMOVE n:Gap SET n:N, n.id = 20, n.twin = true");
    assertThat(rows()).containsExactly("null [] [2]");
    neo4j.restart();
    assertThat(rows()).isEmpty();
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("1 node has a key that another node has", "the key 20");
    assertThat(cypher.call("members", "communityId: 2").values()).containsEntry("key", null);
    assertThat(cypher.call("memberships", "keys: 20").integer("communityId")).isEqualTo(1);

    cypher.run("MATCH (n:N {id: 20}) WHERE n.twin IS NULL DETACH DELETE n");
    assertThat(rows()).containsExactly("null [2] []", "20 [1] [2]");
    assertThat(warnings()).isEmpty();
    assertThat(cypher.call("memberships", "keys: 20").integer("communityId")).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "' '", "1.5", "[1]", "true", "date()"})
  void otherValuesAreNoKeys(String value) {
    cypher.call("detect", KEYED);
    startFollowing();
    cypher.run("CREATE (:N {id: " + value + "})");
    assertThat(rows()).containsExactly("null [] [2]");
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("1 node has no text or whole number", "element id");
  }

  @Test
  void aMapGivesEachLabelItsOwnKeys() {
    cypher.run("CREATE (:Account {number: 7})-[:E]->(:Device {serial: 7})");
    Row detect =
        cypher.call(
            "detect",
            "nodeLabels: ['Account', 'Device'], keyProperty: {Account: 'number', Device: 'serial'}");
    assertThat(detect.<String>list("warnings")).isEmpty();
    neo4j.restart();
    assertThat(
            value("CALL labelrank.status() YIELD configuration RETURN configuration.keyProperty"))
        .isEqualTo(Map.of("Account", "number", "Device", "serial"));
    assertThat(cypher.run("CALL labelrank.members({communityId: 0})"))
        .extracting(row -> row.get("key"))
        .containsExactlyInAnyOrder("Account:7", "Device:7");
    assertThat(cypher.call("preview", "keys: ['Device:7', 'Device:8']").<Long>list("communityIds"))
        .containsExactly(0L);
    startFollowing();
    cypher.run("MATCH (n:Device) DETACH DELETE n");
    assertThat(rows()).containsExactly("Device:7 [0] []");
    cypher.run("MATCH (n:Account) REMOVE n:Account");
    assertThat(rows()).containsExactly("Account:7 [0] []");
  }

  @Test
  void aKeyIsUniqueWithinItsTenant() {
    cypher.run("MATCH (n:N) SET n.shop = n.id / 5, n.code = n.id % 5");
    assertThat(
            cypher
                .call("detect", "tenantProperty: 'shop', keyProperty: 'code'")
                .<String>list("warnings"))
        .isEmpty();
    assertThat(
            value(
                "CALL labelrank.memberships({keys: [2], tenant: 1}) YIELD node, key RETURN [node.id + 0, key]"))
        .isEqualTo(List.of(7L, 2L));
    assertRefused("CALL labelrank.memberships({keys: [2]})", "'keys' needs 'tenant'");
  }

  @Test
  void keysCanBeAddedChangedAndTakenAwayWithoutAChange() {
    cypher.run("MATCH (n:N) SET n.code = 'c' + n.id");
    String settings =
        "nodeLabels: 'N', levelsProperty: 'line', levels: 2, alerts: {big: {size: {gte: 5}}}, keyProperty: ";
    cypher.call("detect", settings + "null");
    startFollowing();
    for (String key : List.of("'id'", "'code'", "null")) {
      cypher.call("detect", settings + key);
      neo4j.restart();
      assertThat(follow()).isEmpty();
      assertThat(cypher.run("CALL labelrank.communities({touchedSince: 1})")).isEmpty();
      assertThat(cypher.run("CALL labelrank.alerts()")).isEmpty();
    }
  }

  @Test
  void aReplayNamesTheKeysOfItsMoves() {
    cypher.run("MATCH ()-[r:E]->() SET r.at = 1");
    assertThat(
            value(
                "CALL labelrank.replay({timeProperty: 'at', step: 1, keyProperty: 'id', moves: 'all'}) YIELD moves RETURN all(m IN moves WHERE m.key = m.node.id) AND size(moves) = 10"))
        .isEqualTo(true);
  }

  @Test
  void mistakesAreNamed() {
    assertRefused(
        "CALL labelrank.detect({keyProperty: ['id']})",
        "'keyProperty' must be a property, or a map");
    assertRefused(
        "CALL labelrank.detect({keyProperty: {N: 1}})",
        "'keyProperty' must be a property, or a map");
    assertRefused("CALL labelrank.detect({keyProperty: 'communityId'})", "both name the property");
    assertThat(cypher.call("detect", "keyProperty: 'ID'").<String>list("warnings"))
        .singleElement()
        .asString()
        .contains("Did you mean 'id'?");
    cypher.call("detect");
    assertRefused("CALL labelrank.memberships({keys: [1]})", "has no keys");
    cypher.call("detect", "keyProperty: 'id'");
    assertRefused(
        "CALL labelrank.detect({keyProperty: 'idd'})", "Did you mean 'id'?", "nothing was changed");
    assertRefused(
        "CALL labelrank.memberships({keys: [[1]]})", "'keys' must be texts or whole numbers");
  }

  @Test
  void theEstimateCountsKeys() {
    assertThat(
            cypher.call("estimate", "keyProperty: 'id'").integer("retainedBytes")
                - cypher.call("estimate").integer("retainedBytes"))
        .isBetween(160L, 240L);
  }

  @Test
  void anErasedKeyLeavesTheJournalWithItsLastChange() {
    cypher.run("CREATE (:N {id: 'to be erased'})");
    cypher.call("detect", KEYED);
    cypher.run("MATCH (n:N {id: 'to be erased'}) DELETE n");
    cypher.call("update");
    cypher.call("detect", KEYED);
    assertThat(journal()).contains("to be erased");
    cypher.call("detect", KEYED + ", changeLimit: 0");
    assertThat(journal()).doesNotContain("to be erased");
  }

  private String journal() {
    return cypher
        .run(
            "MATCH (s:_LabelRankSnapshot) UNWIND [key IN keys(s) WHERE key =~ 'labelRank(Data|Body.*)'] AS key RETURN s[key] AS data")
        .stream()
        .map(row -> new String(NodeData.unseal(row.text("data")), StandardCharsets.ISO_8859_1))
        .collect(Collectors.joining());
  }
}
