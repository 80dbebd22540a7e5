package org.labelrank.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Subject;
import org.labelrank.testkit.Edges;

class GraphTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void rowsBehaveAsSortedMapsThroughGrowthAndCompaction(int seed) {
    Random random = new Random(seed);
    Rows rows = new Rows(300);
    List<Map<Integer, Double>> expected =
        Stream.<Map<Integer, Double>>generate(TreeMap::new).limit(300).toList();
    for (int step = 0; step < 300_000; step++) {
      int row = (int) (300 * Math.pow(random.nextDouble(), 3));
      int key = random.nextInt(1500);
      double value =
          random.nextDouble() < step / 300_000.0
              ? 0
              : random.nextInt(seed == 1 ? 20_000 : 1) > 0 ? 1 : 1 + random.nextInt(9);
      rows.put(row, key, value);
      expected.get(row).compute(key, (k, old) -> value == 0 ? null : value);
      if (step % 5000 == 0) rows.compactIfWasteful();
    }
    for (int row = 0; row < 300; row++) {
      List<Map.Entry<Integer, Double>> found = new ArrayList<>();
      for (int e = rows.start(row); e < rows.end(row); e++)
        found.add(Map.entry(rows.keys(row)[e], rows.values(row)[e]));
      assertThat(found).containsExactlyElementsOf(expected.get(row).entrySet());
    }
    assertThat(rows.entries()).isEqualTo(expected.stream().mapToLong(Map::size).sum());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 22})
  void theIndexFindsEveryIdThroughRemovalsAndReuse(int strideBits) {
    Random random = new Random(1);
    NodeIndex index = new NodeIndex(LongStream.range(5, 1005).toArray());
    Map<Long, Integer> expected = new HashMap<>();
    for (int node = 0; node < 1000; node++) expected.put(node + 5L, node);
    for (int step = 0; step < 50_000; step++) {
      long id = (long) random.nextInt(3000) << strideBits;
      assertThat(index.indexOf(id)).isEqualTo(expected.getOrDefault(id, NodeIndex.ABSENT));
      if (expected.containsKey(id)) index.remove(expected.remove(id));
      else expected.put(id, index.add(id));
      if (step % 100 == 0) index.recycle();
    }
    assertThat(index.count()).isEqualTo(expected.size());
    assertThat(index.bound()).isLessThan(4000);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void parallelRelationshipsAndLoopsAddUp(boolean directed) {
    Edges edges = new Edges().add(0, 1, 2).add(0, 1, 3).add(1, 0, 7).add(1, 1, 1).add(1, 1, 4);
    Graph graph = new Subject(edges, directed, Subject.MULTILEVEL).view.graph();
    assertThat(graph.weight(0, 1)).isEqualTo(directed ? 5 : 12);
    assertThat(graph.weight(1, 0)).isEqualTo(directed ? 7 : 12);
    assertThat(graph.weight(1, 1)).isEqualTo(5);
    assertThat(graph.degrees().total(1)).isEqualTo(22);
  }
}
