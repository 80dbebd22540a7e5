package org.labelrank.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.config.Definition;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Start;
import org.labelrank.recovery.Roster;
import org.labelrank.recovery.StoredModel;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Measures;
import org.labelrank.testkit.Rounds;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.Transaction;

/** Mutates stored data and gives it valid checksums, so that the reader itself must cope. */
class FuzzTest extends EmbeddedTestBase {
  private static final int ROUNDS = Rounds.of(5000, 500_000);

  @Test
  void anyMutationIsDamageOrASoundModel() {
    cypher.call("detect", "levels: 3, minCommunitySize: 2, nodeLabels: ['N', 'M']");
    for (String write :
        List.of(
            "CREATE (:N {id: 20})-[:E]->(:N {id: 21})",
            "CREATE (:M {groupId: 'mine'})",
            "MATCH (n {id: 20}) DETACH DELETE n")) {
      cypher.run(write);
      cypher.call("update");
    }
    Journal journal;
    ByteWriter all = new ByteWriter();
    try (Transaction tx = neo4j.db().beginTx()) {
      journal = StoredModel.read(neo4j.db(), tx, "default").journal();
      journal.chain().segments().forEach(segment -> all.raw(segment.items().read(tx)));
    }
    Definition definition = journal.header().definition();
    assertThat(resumes(all.bytes(), definition)).isTrue();
    Random random = new Random(Long.getLong("seed", 1));
    int sound = 0;
    for (int round = 0; round < ROUNDS; round++) {
      if (resumes(mutate(all.bytes(), random), definition)) sound++;
    }
    assertThat(sound).isBetween(ROUNDS / 100, ROUNDS / 2);
  }

  @Test
  void aServerReportsMutationsOrGoesOn() {
    Random random = new Random(1);
    for (int round = 0; round < Rounds.of(8, 100); round++) {
      cypher.call("detect", "levels: 2, overwrite: true");
      cypher.run("MATCH (a:N {id: 1}), (b:N {id: 2}) CREATE (a)-[:E]->(b)");
      cypher.call("update");
      neo4j.withoutPlugin(() -> mutateANode(random));
      Throwable refusal = catchThrowable(() -> cypher.call("update"));
      if (refusal == null)
        assertThat(
                Measures.faults(cypher.edges(), List.of(cypher.ids(), cypher.ids("groupId")), 99))
            .isEmpty();
      else assertThat(cypher.call("status").text("state")).as("%s", refusal).isEqualTo("DAMAGED");
      cypher.call("drop");
    }
  }

  private void mutateANode(Random random) {
    List<Row> nodes =
        cypher.run(
            "MATCH (n:_LabelRankModel|_LabelRankSnapshot) RETURN elementId(n) AS id, n.labelRankData AS data ORDER BY labels(n), size(data)");
    Row node = nodes.get(random.nextInt(nodes.size()));
    cypher.run(
        "MATCH (n) WHERE elementId(n) = $id SET n.labelRankData = $data",
        "id",
        node.get("id"),
        "data",
        NodeData.seal(mutate(NodeData.unseal(node.text("data")), random)));
  }

  private static byte[] mutate(byte[] bytes, Random random) {
    int at = random.nextInt(bytes.length);
    ByteWriter out = new ByteWriter().raw(Arrays.copyOf(bytes, at));
    switch (random.nextInt(5)) {
      case 0 -> out.raw(new byte[] {(byte) (bytes[at] ^ (1 << random.nextInt(8)))});
      case 1 -> out.number(random.nextLong() >> random.nextInt(64));
      case 2 -> out.number(random.nextBoolean() ? Integer.MAX_VALUE : Long.MAX_VALUE);
      case 3 -> out.raw(Arrays.copyOfRange(bytes, at / 2, at));
      default -> at += random.nextInt(bytes.length - at);
    }
    return out.raw(Arrays.copyOfRange(bytes, at + 1, bytes.length)).bytes();
  }

  /** False if the data is refused. If not, a model must run on it. */
  private static boolean resumes(byte[] items, Definition definition) {
    Contents contents;
    try {
      contents =
          Unreadable.unlessSound(
              "default",
              () -> {
                Assembly assembly = new Assembly(definition.levels(), 0, new Roster(false));
                ByteWriter end = new ByteWriter();
                Item.forEach(
                    items,
                    (item, content) -> {
                      assembly.add(item, content);
                      if (item == Item.END) end.clear().raw(content);
                    });
                return assembly.finish(Totals.read(new ByteReader(end.bytes())), definition);
              });
    } catch (Unreadable damaged) {
      return false;
    }
    Workers workers = new Workers(1, Control.NONE);
    BulkLoad load = new BulkLoad(LongStream.range(0, 10).toArray(), false);
    TWO_CLIQUES.forEach(load.feed()::add);

    long[] groups = LongStream.range(0, 10).map(node -> 4 + node / 5).toArray();
    Engine engine =
        Start.resume(
            load.finish(workers), definition.method(), contents.checkpoint(), groups, workers);
    engine.update(workers);
    List<Map<Integer, Long>> levels =
        IntStream.range(0, definition.levels())
            .mapToObj(
                level ->
                    IntStream.range(0, 10)
                        .boxed()
                        .collect(
                            Collectors.toMap(
                                node -> node, node -> engine.view().idOf(node, level))))
            .toList();
    assertThat(Measures.faults(TWO_CLIQUES, levels, definition.granularity().maxGroupSize()))
        .isEmpty();
    return true;
  }
}
