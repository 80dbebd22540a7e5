package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.config.Definition;
import org.labelrank.model.Database;
import org.labelrank.model.ModelGauges;
import org.labelrank.options.Options;

class HealthTest extends EmbeddedTestBase {
  private static final MBeanServer BEANS = ManagementFactory.getPlatformMBeanServer();

  private static Set<ObjectName> beans() throws JMException {
    return BEANS.queryNames(new ObjectName("org.labelrank:*"), null);
  }

  @Test
  void aBeanHasTheNumbersOfStatusAndGoesWithItsModel() throws JMException {
    String model = "name: 'a,b'";
    cypher.call("apply", model);
    cypher.run("CREATE (:N {id: 20})");
    cypher.call("update", model);
    ObjectName bean = new ObjectName("org.labelrank:database=neo4j,model=\"a,b\"");
    for (Map.Entry<String, Object> column : cypher.call("status").values().entrySet()) {
      if (column.getValue() instanceof Number || column.getValue() instanceof Boolean)
        assertThat(
                BEANS.getAttribute(
                    bean,
                    Character.toUpperCase(column.getKey().charAt(0))
                        + column.getKey().substring(1)))
            .as(column.getKey())
            .isEqualTo(column.getValue());
    }
    assertThat(BEANS.getAttribute(bean, "Changes")).isEqualTo(1L);
    assertThat((Long) BEANS.getAttribute(bean, "Updates")).isPositive();
    Plugin.stop(neo4j.db());
    assertThat(beans()).isEmpty();
    neo4j.restart();
    cypher.call("update", model);
    assertThat(beans()).containsExactly(bean);
    cypher.call("drop", model);
    assertRefused("CALL labelrank.update({name: 'none'})", "no model named");
    assertThat(beans()).isEmpty();
  }

  @Test
  void aModelIsUnhealthyWhileItsUpdatesAreSwitchedOffOrItIsDamaged() {
    cypher.call("apply", "autoUpdate: false");
    assertThat(cypher.call("status").get("healthy")).isEqualTo(true);
    System.setProperty(Models.UPDATES, "false");
    try {
      neo4j.restart();
      assertThat(cypher.call("status").get("healthy")).isEqualTo(false);
      neo4j.setReadOnly(true);
      assertThat(cypher.call("status").get("healthy"))
          .as("this server could not write anyway")
          .isEqualTo(true);
    } finally {
      System.clearProperty(Models.UPDATES);
      neo4j.setReadOnly(false);
    }
    neo4j.withoutPlugin(
        () -> cypher.run("MATCH (m:_LabelRankModel) SET m.labelRankData = 'broken'"));
    assertThat(cypher.awaitState("DAMAGED").get("healthy")).isEqualTo(false);
    assertRefused("CALL labelrank.plan()", "is damaged");
  }

  @Test
  void onlyAModelThatIsNotPausedIsUnhealthyForItsLag() {
    Database database = Models.of(neo4j.db()).database();
    for (boolean auto : List.of(true, false)) {
      Definition definition =
          Definition.parse(new Options(Map.of("autoUpdate", auto), Definition.DETECT_KEYS));
      assertThat(
              LongStream.of(60_000, 60_001)
                  .mapToObj(
                      lag ->
                          new Status(
                                  "a",
                                  State.UPDATING,
                                  ModelGauges.of(null),
                                  1,
                                  lag,
                                  null,
                                  definition,
                                  null,
                                  0)
                              .isHealthy(database)))
          .containsExactly(true, !auto);
    }
  }
}
