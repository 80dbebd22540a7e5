package org.labelrank.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Generator;

class ScopesTest extends EmbeddedTestBase {
  private static final String WINDOW = "window: {property: 'at', duration: 'P30D'}";
  private static final long DAY = 86_400_000;

  @Test
  void filtersCompareAsCypherDoes() {
    cypher.run(
        """
        UNWIND [1, 1.0, 2.5, 0.0, 0.0 / 0, 9007199254740993, 'a', 'b', true, [1, 2], date('2030-01-02'), datetime('2030-01-02T03:00Z'), localdatetime('2030-01-02T03:00'), localtime('10:00'), null] AS x
        CREATE (:V {x: x})""");
    Map<String, String> operators =
        Map.of("ne", "<>", "gt", ">", "gte", ">=", "lt", "<", "lte", "<=");
    List<Object> operands =
        List.of(
            1,
            0,
            2.5,
            9007199254740992L,
            "a",
            false,
            LocalDate.parse("2030-01-02"),
            ZonedDateTime.parse("2030-01-01T00:00Z"),
            LocalTime.NOON);
    for (Object operand : operands) {
      operators.forEach(
          (name, sign) ->
              assertThat(passing(Map.of(name, operand)))
                  .as("%s %s", sign, operand)
                  .isEqualTo(
                      cypher.count(
                          "MATCH (n:V) WHERE n.x " + sign + " $x RETURN count(n)", "x", operand)));
      assertThat(passing(operand))
          .isEqualTo(cypher.count("MATCH (n:V) WHERE n.x = $x RETURN count(n)", "x", operand));
    }
    assertThat(passing(Map.of("in", List.of(1, "b")))).isEqualTo(3);
    assertThat(passing(List.of(1.0, 2))).isEqualTo(1);
    assertThat(passing(Map.of("exists", false))).isEqualTo(1);
  }

  @Test
  void textCountsAsTheNumberOrTimeThatItSpells() {
    cypher.run(
        "UNWIND ['10', ' 9.5 ', 'ten', '2030-01-02', '2030-01-02 10:00:00'] AS x CREATE (:V {x: x})");
    assertThat(passing(Map.of("gt", 9))).isEqualTo(2);
    assertThat(passing(Map.of("gte", LocalDate.parse("2030-01-02")))).isEqualTo(2);
  }

  private long passing(Object test) {
    return cypher
        .one("CALL labelrank.estimate({nodeLabels: 'V', nodeFilter: {x: $test}})", "test", test)
        .integer("nodeCount");
  }

  @Test
  void aScopeIsStoredAndAWriteThatItDoesNotReadFlagsNothing() {
    cypher.call(
        "detect",
        "autoUpdate: false, excludeLabels: 'Chunk', nodeFilter: {until: {exists: false}, id: {lt: 9007199254740993, in: [0, 1, 'x', date('2030-01-01')]}}, relationshipTypes: {E: {}, F: {weightProperty: 'price'}}, "
            + WINDOW);
    cypher.run(
        "MATCH (a:N {id: 0})-[r]->(:N {id: 1}) SET a.note = 1, r.price = 3, r.note = 1 CREATE (a)-[:E]->(:Chunk {id: 1})");
    assertThat(cypher.run("CALL labelrank.pending()")).isEmpty();
    Object settings = cypher.call("status").get("configuration");
    neo4j.restart();
    assertThat(cypher.awaitState("PAUSED").get("configuration")).isEqualTo(settings);
    assertThat(
            cypher
                .one("CALL labelrank.detect($settings)", "settings", settings)
                .integer("nodeCount"))
        .isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "datetime({epochMillis: $now})",
        "date(datetime({epochMillis: $now}))",
        "localdatetime(datetime({epochMillis: $now}))",
        "toString(datetime({epochMillis: $now}))",
        "replace(toString(localdatetime(datetime({epochMillis: $now}))), 'T', ' ')",
        "$now"
      })
  void aRelationshipLeavesTheWindowByTheClock(String time) {
    cypher.run(
        "CREATE (:N {id: 20})-[:E {at: " + time + "}]->(:N {id: 21})", "now", neo4j.clock.get());
    assertThat(cypher.call("detect", WINDOW).integer("communityCount")).isEqualTo(3);
    neo4j.clock.addAndGet(29 * DAY);
    assertThat(cypher.call("update").integer("changedNodes")).isZero();
    neo4j.clock.addAndGet(2 * DAY);
    cypher.awaitStatus(status -> status.integer("communityCount") == 4);
  }

  @Test
  void aPausedModelFlagsWhatExpiresAndDowntimeIsCaughtUp() {
    cypher.run(
        "CREATE (:N {id: 20})-[:E {at: $now}]->(:N {id: 21}), (:N {id: 22})-[:E {at: $now + $day}]->(:N {id: 23})",
        "now",
        neo4j.clock.get(),
        "day",
        2 * DAY);
    cypher.call(
        "detect", "autoUpdate: false, window: {property: 'at', duration: duration({days: 30})}");
    neo4j.clock.addAndGet(31 * DAY);
    assertThat(
            cypher
                .awaitStatus(status -> status.integer("pendingNodes") == 2)
                .integer("communityCount"))
        .isEqualTo(4);
    neo4j.withoutPlugin(() -> neo4j.clock.addAndGet(2 * DAY));
    assertThat(cypher.call("update").integer("communityCount")).isEqualTo(6);
  }

  @Test
  void aTimeThatIsNoneIsTreatedAsAnInvalidWeight() {
    cypher.call("detect", WINDOW);
    cypher.run("MATCH (:N {id: 0})-[r]->(:N {id: 5}) SET r.at = '03/04/2026'");
    cypher.call("update");
    assertThat(cypher.call("status").text("lastError"))
        .contains("at = '03/04/2026'", "a time must be");
    assertRefused("CALL labelrank.detect({" + WINDOW + "})", "at = '03/04/2026'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"levels: 3", "variant: 'classic'"})
  void aTenantIsAsIfAlone(String method) {
    cypher.clear();
    cypher.load(Generator.planted(1000, 1));
    String members =
        "CALL labelrank.stream({%s}) YIELD node, communityIds WHERE node.team = 'a' UNWIND communityIds AS id WITH id, node ORDER BY node.id WITH id, collect(node.id) AS members RETURN members ORDER BY members";
    cypher.run("MATCH (n:N) SET n.team = 'a'");
    List<Row> alone = cypher.run(members.formatted(method));
    cypher.call("detect", "tenantProperty: 'team', " + method);
    String ofA = "MATCH (n:N {team: 'a'}) RETURN n.id, n.communityId, n.groupId ORDER BY n.id";
    List<Row> ids = cypher.run(ofA);
    double modularity = cypher.call("status").real("modularity");

    cypher.generate(1000, 4000, 1000);
    cypher.run("MATCH (n:N) WHERE n.id >= 1000 SET n.team = 2");
    cypher.run("MATCH (a:N {team: 'a'}), (b:N {id: 1000}) CREATE (a)-[:E {weight: 50}]->(b)");
    assertThat(cypher.call("update").real("modularity")).isGreaterThan(modularity);
    assertThat(cypher.run(ofA)).isEqualTo(ids);
    assertThat(cypher.run("CALL labelrank.events({tenant: 'a'})")).isEmpty();
    assertThat(cypher.run("CALL labelrank.events({tenant: 2.0})"))
        .isNotEmpty()
        .allMatch(event -> event.get("tenant").equals(2L));
    assertThat(cypher.run(members.formatted("tenantProperty: 'team', " + method))).isEqualTo(alone);
    assertThat(
            cypher.count(
                "CALL labelrank.communities({tenant: 'a'}) YIELD size, tenant WHERE tenant = 'a' RETURN sum(size)"))
        .isEqualTo(200);
    assertThat(cypher.call("view", "tenant: 'a'").list("nodes")).hasSize(200);

    cypher.run("MATCH (n:N {team: 2}) DETACH DELETE n");
    assertThat(cypher.call("update").real("modularity")).isCloseTo(modularity, within(1e-9));
    assertThat(cypher.run(ofA)).isEqualTo(ids);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "nodeFilter: {actve: true} | Did you mean 'active'?",
        "nodeFilter: {active: 1} | active = 'true', which is text, and the filter has a number",
        "nodeFilter: {id: {gt: 5, lt: 3}} | at once",
        "relationshipFilter: {at: 5} | One has at = 1893456000",
        "tenantProperty: 'Active' | Did you mean 'active'?",
        "tenantProperty: 'id' | no two nodes have the same 'id'",
        "window: {property: 'at', duration: 'P1D'} | 21 relationships have a time that is implausible in milliseconds, such as at = 1893456000. It would fit unit: 'seconds'",
        "window: {property: 'att', duration: 'P1M'} | Did you mean 'at'?",
        "relationshipTypes: {E: {weightProperty: 'wieght'}} | Did you mean 'weight'?",
        "nodeFilter: {id: {ne: [1, 2]}} | use 'notIn'",
        "maxDegree: 2 | than 'maxDegree' allows",
        "levels: 2, maxGroupSize: 3, minCommunitySize: 4 | exceeds 'maxGroupSize'",
        "levels: 3, maxGroupSize: 4 | only repeats level",
        "communityLabel: 'N' | Nodes of your own",
        "excludeLabels: 'n' | Did you mean 'N'?"
      })
  void whatMatchesNothingIsWarnedOfWithItsLikelyCause(String settings, String warning) {
    cypher.run("MATCH (n:N) SET n.active = 'true' WITH n MATCH (n)-[r]->() SET r.at = 1893456000");
    assertThat(cypher.call("detect", settings).<String>list("warnings"))
        .singleElement()
        .asString()
        .contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "nodeFilter: 'n.age > 3' | 'nodeFilter' must be a map",
        "nodeFilter: {age: {greater: 3}} | In 'nodeFilter.age': Unknown key 'greater'. Allowed here: ne, gt",
        "nodeFilter: {age: null} | {exists: false}",
        "relationshipFilter: {age: {in: 3}} | 'in' must be a list",
        "relationshipFilter: {age: {exists: 1}} | true or false",
        "nodeFilter: {age: {in: range(0, 1000)}} | at most 1000",
        "nodeFilter: {communityId: 1} | both name the property",
        "tenantProperty: 'communityId' | both name the property",
        "relationshipTypes: {E: 5} | 'relationshipTypes.E' must be a map of weightProperty",
        "relationshipTypes: {E: {factor: -1}} | 'factor' must be",
        "window: {property: 'at', duration: '30 days'} | such as 'P30D'",
        "window: {property: 'at', duration: 'PT0S'} | a positive duration",
        "window: {duration: 'P1D'} | In 'window': 'property' must be",
        "nodeFilter: {age: {orAbsent: true}} | goes beside a test",
        "maxCommunitySize: 5 | Use 'maxGroupSize'",
        "watchProperties: COLLECT { UNWIND range(0, 100) AS i RETURN 'p' + i } | at most 100",
        "maxDegree: 0 | 'maxDegree' must be",
        "excludeTypes: '*' | would leave nothing"
      })
  void aMalformedScopeIsRefusedWithItsKey(String settings, String message) {
    assertRefused("CALL labelrank.detect({" + settings + "})", message);
    assertThat(cypher.count("MATCH (n) RETURN count(n)")).isEqualTo(10);
  }
}
