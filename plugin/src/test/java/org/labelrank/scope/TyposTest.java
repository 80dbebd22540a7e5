package org.labelrank.scope;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.config.Definition;
import org.labelrank.config.Name;
import org.labelrank.options.Options;

/** Mistypes, in turn, every name in settings that use every key which takes one. */
class TyposTest extends EmbeddedTestBase {
  /** A key that is not here must show up among the names, so a new one cannot be forgotten. */
  private static final List<String> READS_NO_NAME =
      List.of(
          ("name autoUpdate eventLimit historyLimit changeLimit changeRetention writeProperty membershipProperty groupProperty levelsProperty levelNumbering"
                  + " communityLabel memberRelationship parentRelationship communityProperties onEnd overwrite firstId seedAt maxMoved orientation defaultWeight maxDegree variant inflation"
                  + " cutoff maxIterations resolution similarityThreshold selfLoopWeight restartShare levels maxGroupSize minCommunitySize mergeBelow overlap survivor returningIds concurrency")
              .split(" ", -1));

  private static final String ALL =
      """
      nodeLabels: {Person: {filter: {adult: true}}, Device: {maxDegree: 50}}, memberLabels: 'Member', excludeLabels: 'Hub',
      nodeFilter: {closed: {ne: true, orAbsent: true}}, tenantProperty: 'shop', keyProperty: {Keyed: 'number'},
      relationshipTypes: {KNOWS: {weightProperty: 'calls', timeProperty: 'seenAt', filter: {kind: 1}}, MAILED: {}}, excludeTypes: 'VIEWED',
      relationshipFilter: {spam: {ne: true, orAbsent: true}}, relationshipWeightProperty: 'mails', window: {property: 'sentAt', duration: 'P1D'},
      linkNodes: {Payment: {from: 'PAYS', to: 'GOES_TO', weightProperty: 'amount'}},
      keepTogether: 'SAME_AS', keepApart: {OTHER_THAN: {filter: {revokedAt: {ne: 0}}}}, mustAgree: 'passport', mustDiffer: 'source', watchProperties: 'bio', seedProperty: 'crm',
      figures: {known: {share: {fraud: true}, since: 'flaggedAt', of: ['Counted', 'Member']}}, alerts: {crowd: {overMaxDegree: 'Crowded'}}""";

  @BeforeEach
  void useEveryName() {
    cypher.run(
        """
        CREATE (a:Person:Member:Keyed:Crowded {adult: true, closed: false, shop: 1, number: 1, passport: 1, source: 1, bio: 1, crm: 1, fraud: true, flaggedAt: date()}),
          (b:Device {shop: 1}), (c:Device:Counted {shop: 1}), (:Hub), (a)-[:KNOWS {calls: 1, seenAt: date('2031-01-01'), kind: 1, spam: false}]->(b),
          (a)-[:MAILED {mails: 1, sentAt: date('2031-01-01')}]->(b), (a)-[:VIEWED]->(b), (a)-[:PAYS]->(:Payment {amount: 1})-[:GOES_TO]->(b),
          (a)-[:SAME_AS]->(b), (a)-[:OTHER_THAN {revokedAt: 1}]->(c)""");
  }

  @Test
  @SuppressWarnings("unchecked")
  void aNameThatTakesThePlaceOfOneThatMatchesIsRefusedUnderEveryKey() {
    long version = cypher.call("detect", ALL).integer("version");
    List<Name> names =
        Name.allIn(
            Definition.parse(
                new Options(
                    (Map<String, Object>) value("RETURN {" + ALL + "}"), Definition.DETECT_KEYS)));
    assertThat(names.stream().map(name -> name.key().replaceFirst("\\..*", "")).distinct())
        .containsExactlyInAnyOrderElementsOf(
            Definition.DETECT_KEYS.stream().filter(key -> !READS_NO_NAME.contains(key)).toList());
    for (String text : names.stream().map(Name::text).distinct().toList())
      assertRefused(
          "CALL labelrank.detect({" + ALL.replaceFirst("\\b" + text + "\\b", text + "x") + "})",
          "'" + text + "x'",
          "Did you mean",
          "overwrite: true");
    assertThat(cypher.call("status").integer("version")).isEqualTo(version);
    assertThat(
            cypher
                .call("detect", ALL.replace("'Hub'", "'Hbu'") + ", overwrite: true")
                .<String>list("warnings"))
        .anyMatch(warning -> warning.contains("'Hbu'"));
  }

  @Test
  void aNameThatIsOnlyAddedIsAWarning() {
    cypher.call("detect", ALL);
    assertThat(
            cypher
                .call(
                    "detect",
                    ALL.replace("'Hub'", "['Hub', 'Later']")
                        .replace("'bio'", "['bio', 'unseenSoFar']"))
                .<String>list("warnings"))
        .anyMatch(warning -> warning.contains("'Later'"))
        .anyMatch(warning -> warning.contains("'unseenSoFar'"));
  }

  @Test
  void defaultsAndWhatTheModelWritesAreExempt() {
    cypher.call(
        "detect",
        "nodeLabels: ['Person', 'Device'], relationshipWeightProperty: 'mails', excludeLabels: 'Hub'");
    assertThat(
            cypher
                .call(
                    "detect",
                    "nodeLabels: ['Person', 'Device'], excludeLabels: 'Circle', communityLabel: 'Circle'")
                .integer("version"))
        .isEqualTo(2);
  }

  @Test
  void aClashFromAMistypedModelNameSuggestsTheRightOne() {
    cypher.call("detect", "name: 'people'");
    assertRefused(
        "CALL labelrank.detect({name: 'peopel'})", "already writes", "Did you mean 'people'?");
  }
}
