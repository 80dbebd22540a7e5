package org.labelrank.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;

class RetentionTest extends EmbeddedTestBase {
  private void arrive(int nodes) {
    cypher.run("UNWIND range(1, $nodes) AS i CREATE (:Many)", "nodes", nodes);
    cypher.call("update");
  }

  private long changes() {
    return cypher.count("CALL labelrank.changes() YIELD sequence RETURN count(*)");
  }

  private List<Object> limits() {
    return cypher
        .one(
            "CALL labelrank.status() YIELD configuration AS c RETURN [c.changeLimit, c.changeRetention, c.eventLimit, c.historyLimit] AS limits")
        .list("limits");
  }

  @Test
  void aNewModelKeepsAWeekAndALimitAloneTrims() {
    cypher.call("detect", "variant: 'components'");
    assertThat(limits()).containsExactly(10_000L, "P7D", 10_000L, 1000L);
    arrive(11_000);
    neo4j.restart();
    assertThat(changes()).isEqualTo(11_000);

    cypher.call("configure", "eventLimit: 5");
    assertThat(changes()).isEqualTo(11_000);
    cypher.call("configure", "changeLimit: 100");
    assertThat(limits()).containsExactly(100L, null, 5L, 1000L);
    assertThat(changes()).isEqualTo(100);
  }

  @Test
  void aRepeatedDetectKeepsTheLimitsThatItDoesNotName() {
    cypher.call("detect", "variant: 'components', changeLimit: 10");
    cypher.call("configure", "changeLimit: 20000, eventLimit: 7, historyLimit: 8");
    arrive(12_000);
    assertThat(cypher.call("detect", "variant: 'components'").<String>list("warnings"))
        .noneMatch(warning -> warning.contains("Limit"));
    assertThat(limits()).containsExactly(20_000L, null, 7L, 8L);
    assertThat(changes()).isEqualTo(12_000);

    cypher.call("detect", "variant: 'components', changeRetention: duration({hours: 2})");
    assertThat(limits()).containsExactly(20_000L, "PT2H", 7L, 8L);
    cypher.run(
        "CALL labelrank.status() YIELD configuration AS c CALL labelrank.detect(c) YIELD name RETURN name");
    assertThat(limits()).containsExactly(20_000L, "PT2H", 7L, 8L);
    cypher.call("detect", "variant: 'components', changeLimit: 3");
    assertThat(limits()).containsExactly(3L, null, 7L, 8L);
    assertThat(changes()).isEqualTo(3);
  }

  @Test
  void oldChangesGoWithoutAWriteDownToTheLimit() {
    cypher.call("detect", "variant: 'components', changeLimit: 2, changeRetention: 'PT1H'");
    arrive(5);
    assertThat(changes()).isEqualTo(5);
    cypher.call("configure", "changeRetention: 'PT0.5S'");
    arrive(4);
    while (changes() > 2) LockSupport.parkNanos(20_000_000);
    assertThat(changes()).isEqualTo(2);
  }

  @Test
  void aRetentionMustBeADuration() {
    assertRefused("CALL labelrank.detect({changeRetention: 7})", "'changeRetention'", "'P30D'");
  }
}
