package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;

class TenantGateTest extends EmbeddedTestBase {
  @BeforeEach
  void twoTenants() {
    cypher.run("MATCH (n:N) SET n.org = ['a', 'b'][n.id / 5]");
    cypher.call("detect", "tenantProperty: 'org', levels: 2, autoUpdate: false");
  }

  @Test
  void anotherTenantsNodesAndCommunitiesAreUnknown() {
    assertRefused(
        "MATCH (n:N {id: 7}) CALL labelrank.view({tenant: 'a', around: n}) YIELD nodes RETURN nodes",
        "or the tenant");
    for (String call :
        List.of("view({communityIds: [1]", "overview({parentId: 1", "communities({parentId: 1"))
      assertRefused(
          "CALL labelrank." + call + ", tenant: 'a'})", "no communities with the ids [1]");
    assertThat(
            value(
                "MATCH (n:N) WITH collect(elementId(n)) AS all CALL labelrank.memberships({tenant: 'a', nodes: all}) YIELD node RETURN collect(DISTINCT node.org)"))
        .isEqualTo(List.of("a"));
  }

  @Test
  void aNodeThatHasJustChangedTenantsIsNotShown() {
    cypher.run("MATCH (n:N) WHERE n.id < 3 SET n.org = 'b', n.name = 'secret'");
    for (String call :
        List.of(
            "view({tenant: 'a'}) YIELD properties AS seen",
            "overview({tenant: 'a'}) YIELD properties AS seen"))
      assertThat(value("CALL labelrank." + call + " RETURN seen").toString())
          .contains("name=")
          .doesNotContain("secret");
    assertThat(
            value(
                "CALL labelrank.communities({tenant: 'a'}) YIELD centralNodes RETURN [n IN centralNodes WHERE n.org <> 'a']"))
        .isEqualTo(List.of());
  }
}
