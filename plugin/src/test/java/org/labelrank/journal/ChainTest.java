package org.labelrank.journal;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ChainTest {
  private static final int FULL = 128 << 10;

  @Test
  void aRecordThatWasCutShortDoesNotCount() {
    List<Segment> found =
        List.of(
            segment(0, 1, true),
            segment(1, 2, false),
            segment(1, 3, false),
            segment(3, 4, true),
            segment(4, 5, false));
    Chain chain = Chain.of(new Segment.Found(found, LongList.of(), false));
    assertThat(chain.segments()).extracting(Segment::node).containsExactly(1L, 3L, 4L);
    assertThat(chain.garbage().toLongArray()).containsExactly(2, 5);
    assertThat(chain.next()).isEqualTo(6);
  }

  @Test
  void aGapEndsTheChain() {
    Chain chain =
        Chain.of(
            new Segment.Found(
                List.of(segment(0, 1, true), segment(2, 3, true)), LongList.of(), false));
    assertThat(List.of(chain.reaches(2), chain.reaches(1))).containsExactly(true, false);
  }

  @Test
  void aStreamOfRecordsIsRewrittenOnceAndRestsInAFewSegments() {
    List<Segment> all = new ArrayList<>();
    Random random = new Random(1);
    long appended = 0;
    long rewritten = 0;
    for (int record = 0; record < 3000; record++) {
      int length = 100 + random.nextInt(100);
      all.add(
          new Segment(new Place(record, record + 1, true, 0, 0, length, 0), record, tx -> null));
      appended += length;
      rewritten += gather(all, Gathering.BUSY);
    }
    assertThat(rewritten).isBetween(appended * 9 / 10, appended);
    while (gather(all, Gathering.AT_REST) > 0)
      assertThat(all).allMatch(segment -> segment.place().length() <= FULL);
    assertThat(all).hasSizeLessThan(10);
  }

  /** Returns how many bytes it has rewritten. */
  private static int gather(List<Segment> all, Gathering how) {
    List<Segment> run = how.choose(all, 0, 0, FULL);
    if (run.isEmpty()) return 0;
    Place place =
        Place.spanning(run, run.stream().mapToInt(each -> each.place().length()).sum(), false);
    int at = all.indexOf(run.get(0));
    run.clear();
    all.add(at, new Segment(place, 0, tx -> null));
    return place.length();
  }

  private static Segment segment(long after, long through, boolean ends) {
    return new Segment(new Place(after, through, ends, 0, 0, 0, 0), through, tx -> null);
  }
}
