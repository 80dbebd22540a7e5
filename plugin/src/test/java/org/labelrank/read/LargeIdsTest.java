package org.labelrank.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.graph.NodeIndex;

/** Enterprise's block format has ids that are neither small nor dense. */
class LargeIdsTest {
  private static final long BLOCK_ID = 1152944594351030279L;

  @ParameterizedTest
  @ValueSource(ints = {0, 7, 32, 44})
  void nodesAreToldApartByTheirWholeId(int strideBits) {
    long[] ids = LongStream.range(0, 50_000).map(i -> BLOCK_ID + (i << strideBits)).toArray();
    NodeIndex index = new NodeIndex(ids.clone());
    ChainReads reads = new ChainReads();
    long began = System.nanoTime();
    for (int node = 0; node < ids.length; node++) {
      assertThat(index.indexOf(ids[node])).isEqualTo(node);
      assertThat(index.contains(ids[node] & 0xFFFF_FFFFL)).isFalse();
      assertThat(reads.readSince(ids[node], began)).isFalse();
      reads.end(ids[node], 1);
      assertThat(reads.readSince(ids[node], began)).isTrue();
    }
  }
}
