package org.labelrank.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.labelrank.config.Definition;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Move;
import org.labelrank.engine.Standing;
import org.labelrank.engine.Start;
import org.labelrank.engine.Traits;
import org.labelrank.options.Options;
import org.labelrank.testkit.Edges;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.labelrank.write.CarriedValues;
import org.labelrank.write.Ownership;

/** Two triangles, 0-2 with the id 0 and 3-5 with the id 1, are stored. No database takes part. */
class RecoveryTest {
  private static final Definition DEFINITION =
      Definition.parse(new Options(Map.of("variant", "components"), Definition.DETECT_KEYS));
  private static final int LABELS = 7;

  private final Workers workers = new Workers(1, Control.NONE);
  private final Engine stored = Start.afresh(graph(6), DEFINITION.method());
  private final Ownership ownership = new Ownership();
  private final Roster roster = new Roster(false);

  @BeforeEach
  void store() {
    stored.detect(workers);
    stored.view().standings().forEach(move -> roster.follow(move, true));
    ownership.learn(LABELS);
  }

  @Test
  void anUnchangedGraphHasNothingToFollow() {
    Recovery.Resumed resumed = resume(roster, 0, 0, 0, 1, 1, 1);
    assertThat(resumed.engine().hasChanges()).isFalse();
    assertThat(resumed.unseen().before().keySet().toLongArray()).isEmpty();
    assertThat(resumed.unfinished().toLongArray()).isEmpty();
  }

  @Test
  void aMoveThatWasStoredCountsThoughItsNodeStillHasTheOldValue() {
    Roster late = new Roster(false);
    stored.view().standings().forEach(move -> late.follow(move, true));
    late.follow(new Move(Standing.ABSENT, stored.view().standing(5), false, LongList.of(5)), false);
    Recovery.Resumed resumed = resume(late, 0, 0, 0, 1, 1, NO_ID);
    assertThat(resumed.engine().hasChanges()).isFalse();
    assertThat(resumed.unseen().deleted().toLongArray()).isEmpty();
    assertThat(resumed.unwritten().toLongArray()).containsExactly(5);
  }

  @Test
  void aNodeThatWentUnseenIsDeleted() {
    Recovery.Resumed resumed = resume(roster, 0, 0, 0, 1, 1);
    assertThat(resumed.unseen().deleted().toLongArray()).containsExactly(5);
    assertThat(resumed.unseen().before().get(5).standing().communityId()).isEqualTo(1);
    assertThat(resumed.engine().hasChanges()).isTrue();
  }

  @Test
  void newNodesOnTheNodeIdsOfAWholeCommunityGetANewId() {
    Recovery.Resumed resumed = resume(roster, 0, 0, 0, NO_ID, NO_ID, NO_ID);
    resumed.engine().update(workers);
    assertThat(resumed.unseen().deleted().toLongArray()).containsExactlyInAnyOrder(3, 4, 5);
    assertThat(resumed.engine().view().idOf(3, 0)).isEqualTo(2);
  }

  @Test
  void aValueThatTheModelNeverIssuedStaysTheUsers() {
    resume(roster, 0, 0, 0, 1, 1, 1, 99);
    assertThat(ownership.keptNodes().toLongArray()).containsExactly(6);
  }

  @Test
  void withoutARosterTheValuesDecide() {
    Recovery.Resumed resumed = resume(null, 1, 1, 1, 0, 0, 0);
    assertThat(resumed.engine().view().idOf(0, 0)).isEqualTo(1);
    assertThat(resumed.unseen()).isSameAs(Unseen.NOTHING);
  }

  /** The nodes from 0 on carry these values, and all others are gone. */
  private Recovery.Resumed resume(Roster known, long... values) {
    Recovery recovery =
        new Recovery(DEFINITION, stored.ledger().checkpoint(true).copy(), ownership, known, false);
    long[] ids = new long[values.length];
    Arrays.setAll(ids, node -> recovery.judge(node, Traits.NO_KEY, carried(values[node])));
    return recovery.resume(graph(values.length), ids, known == null, node -> null, workers);
  }

  private static CarriedValues carried(long value) {
    if (value == NO_ID) return new CarriedValues(LABELS, NO_ID, NO_ID, 0, 0, new int[1]);
    boolean issued = value < 2;
    return new CarriedValues(
        LABELS,
        issued ? value : NO_ID,
        NO_ID,
        1,
        issued ? 0 : 1,
        new int[] {CarriedValues.hash(value)});
  }

  private BulkLoad graph(int nodes) {
    BulkLoad load = new BulkLoad(LongStream.range(0, nodes).toArray(), false);
    new Edges().clique(0, 3).clique(3, Math.min(6, nodes)).forEach(load.feed()::add);
    return load.finish(workers);
  }
}
