package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.engine.View;
import org.labelrank.read.Inbox;

class OverflowTest extends EmbeddedTestBase {
  @Test
  void tooManyNotesCollapseIntoAReloadThatKeepsTheIds() {
    cypher.call("detect", "autoUpdate: false");
    Map<Integer, Long> ids = cypher.ids();
    View before = neo4j.read(view -> view);
    cypher.generate(100, 1100, 500);
    Inbox inbox = Models.of(neo4j.db()).updater("default").holder.model().inbox();
    for (int pair = 0; pair <= 400_000; pair++) inbox.noteExpiry(0, 1);
    assertThat(inbox.hasOverflowed()).isTrue();
    assertThat(inbox.waiting().ids()).isEmpty();
    cypher.call("update");
    assertThat(neo4j.<View>read(view -> view)).isNotSameAs(before);
    assertThat(cypher.ids()).hasSize(1010).containsEntry(1, ids.get(1));
    assertThat(cypher.checkInvariants(false, true)).isGreaterThan(0.85);
  }
}
