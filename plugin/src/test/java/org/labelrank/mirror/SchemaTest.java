package org.labelrank.mirror;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.EmbeddedTestBase;

class SchemaTest extends EmbeddedTestBase {
  private static final String SETTINGS = "communityLabel: 'C', tenantProperty: 'org'";
  private static final String ENDED =
      "MATCH (c {summary: 1}) RETURN collect([[l IN labels(c) WHERE l STARTS WITH 'C'], c.group, c.n, c.uuid IS NOT NULL])";

  @BeforeEach
  void tenants() {
    cypher.run("MATCH (n:N) SET n.org = ['a', 'b'][n.id / 5]");
  }

  private void endOne(String settings) {
    cypher.call("detect", settings);
    cypher.run("MATCH (c:C) SET c.summary = c.id CREATE (c)<-[:ABOUT]-(:Note)");
    cypher.run("MATCH (n:N {org: 'b'}) DETACH DELETE n");
    cypher.call("update");
  }

  @Test
  void aRepeatedDetectAlsoReachesRetiredNodesAndDeletesNone() {
    endOne(SETTINGS);
    String aliases = SETTINGS + ", communityProperties: {group: 'tenant', n: 'size', uuid: 'key'}";
    cypher.call("detect", aliases + ", onEnd: 'archive'");
    assertThat(value(ENDED)).hasToString("[[[CRetired], b, 0, true]]");
    cypher.call("detect", SETTINGS + ", onEnd: 'delete'");
    assertThat(value(ENDED)).hasToString("[[[C], b, 0, true]]");
    assertThat(value("MATCH (c {summary: 0}) RETURN c.uuid")).isNull();
    assertRefused(
        "CALL labelrank.detect({" + SETTINGS + ", communityProperties: {summary: 'id'}})",
        "has summary = ",
        "overwrite");
  }

  @Test
  void deleteTakesAllThatAnEndedNodeHolds() {
    endOne(SETTINGS + ", onEnd: 'delete'");
    assertThat(value("RETURN [COUNT { (:C) }, COUNT { ()-[:ABOUT]->() }, COUNT { (:Note) }]"))
        .hasToString("[1, 1, 2]");
  }

  @Test
  void finestFirstReversesLevelsAndListsAndKeysNeverRepeat() {
    String settings =
        "communityLabel: 'C', levels: 2, levelsProperty: 'ids', communityProperties: {uuid: 'key', born: 'createdAt'}";
    Set<Object> keys = new HashSet<>();
    for (int model = 0; model < 2; model++) {
      cypher.call("detect", settings);
      String identities =
          "MATCH (c:C) WITH c ORDER BY c.id RETURN collect([c.uuid, c.born.epochMillis])";
      Object before = value(identities);
      neo4j.restart();
      cypher.call("detect", settings + ", levelNumbering: 'finestFirst'");
      assertThat(value(identities)).isEqualTo(before);
      assertThat(
              value(
                  "MATCH (n:N {id: 1})-[:IN_COMMUNITY]->(c)-->(p) RETURN [n.ids = [c.id, p.id], c.level, p.level, p.childCount]"))
          .hasToString("[true, 0, 1, 1]");
      keys.addAll(cypher.one("MATCH (c:C) RETURN collect(c.uuid) AS keys").list("keys"));
      cypher.call("drop", "removeProperties: true");
    }
    assertThat(keys).hasSize(8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "communityProperties: {size: 'id'} | writes on community nodes already",
        "communityProperties: {communityId: 'id'} | both name the property",
        "communityProperties: {uuid: 'uuid'} | must be one of 'model'",
        "communityProperties: {group: 'tenant'} | needs 'tenantProperty'",
        "onEnd: 'archive', nodeLabels: 'CRetired' | both name the label",
        "memberRelationship: {type: 'X', reversed: true} | Did you mean 'reverse'?"
      })
  void aCollisionOrABadNameIsRefused(String settings, String message) {
    assertRefused("CALL labelrank.detect({communityLabel: 'C', " + settings + "})", message);
  }
}
