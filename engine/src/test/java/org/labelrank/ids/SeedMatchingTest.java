package org.labelrank.ids;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.labelrank.partition.SharedMembers;

class SeedMatchingTest {
  @Test
  void keepsAsManyAsTheBestOfAllChoices() {
    for (int seed = 0; seed < 500; seed++) {
      Random random = new Random(seed);
      int count = 2 + random.nextInt(5);
      SharedMembers shared = new SharedMembers();
      for (int left = random.nextInt(14); left >= 0; left--)
        shared.add(random.nextInt(count), random.nextInt(count), 1 + random.nextInt(3));
      SeedMatching matching = new SeedMatching(shared, shared.largestFirst(Long::compare), count);
      int[] matched = IntStream.range(0, count).filter(c -> matching.seedOf(c) >= 0).toArray();
      assertThat(Arrays.stream(matched).map(matching::seedOf).boxed()).doesNotHaveDuplicates();
      assertThat(Arrays.stream(matched).map(c -> worth(shared, matching.seedOf(c), c)).sum())
          .isEqualTo(best(shared, count, 0, 0));
    }
  }

  private static int worth(SharedMembers shared, int seed, int community) {
    int nodes = shared.count(SharedMembers.pair(seed, community));
    return 100 * nodes + Integer.signum(nodes);
  }

  private static int best(SharedMembers shared, int count, int seed, int taken) {
    if (seed == count) return 0;
    int best = best(shared, count, seed + 1, taken);
    for (int c = 0; c < count; c++) {
      if ((taken >> c & 1) == 0)
        best =
            Math.max(best, worth(shared, seed, c) + best(shared, count, seed + 1, taken | 1 << c));
    }
    return best;
  }
}
