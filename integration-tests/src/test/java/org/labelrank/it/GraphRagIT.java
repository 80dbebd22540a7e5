package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.labelrank.testkit.Build;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;

/** Each stack's recipe from the docs, under queries that mean what the stack's own do. */
class GraphRagIT extends SharedServer {
  private static final String HIERARCHY_WRITE =
      """
      MATCH (c:__Community__ {level: $level}) WHERE c.summary IS NULL AND EXISTS { (c)<-[:IN_COMMUNITY|PARENT_COMMUNITY]-() }
      WITH c.id AS id MERGE (c:__Community__ {id: id}) SET c.summary = 'of ' + id, c.title = 'T', c.embedding = [1.0, id % 7]""";
  private static final String HIERARCHY_CLEAN_UP =
      """
      MATCH (c:__Community__ {level: $level})
      WHERE NOT EXISTS { (c)<-[:IN_COMMUNITY|PARENT_COMMUNITY]-(below) WHERE $level > 0 OR below:__Entity__ } DETACH DELETE c""";

  private enum Stack {
    BUILDER(
        "__Entity__",
        "__Community__",
        "id",
        HIERARCHY_WRITE,
        HIERARCHY_CLEAN_UP,
        "(e)-[:IN_COMMUNITY]->({level: 0})-[:PARENT_COMMUNITY*0..]->(c)",
        3),
    MICROSOFT(
        "__Entity__",
        "__Community__",
        "id",
        HIERARCHY_WRITE,
        HIERARCHY_CLEAN_UP,
        "(e)-[:IN_COMMUNITY*]->(c)",
        3),
    GRAPHITI(
        "Entity",
        "Community",
        "uuid",
        """
        MATCH (c:Community {group_id: 'book'}) WHERE c.summary IS NULL AND $level = 0
        WITH c.uuid AS uuid, c.created_at AS at, c.id AS id MERGE (c:Community {uuid: uuid})
        SET c = {uuid: uuid, name: 'T', group_id: 'book', summary: 'of ' + id, created_at: at, embedding: [1.0, id % 7]}""",
        "MATCH (c:Community) WHERE $level = 0 AND NOT (c)-[:HAS_MEMBER]->() DETACH DELETE c",
        "(e)<-[:HAS_MEMBER]-(c)",
        1);

    final String entity;
    final String community;
    final String key;
    final String summarise;
    final String cleanUp;
    final String retrieval;
    final int levels;

    Stack(
        String entity,
        String community,
        String key,
        String summarise,
        String cleanUp,
        String retrieval,
        int levels) {
      this.entity = entity;
      this.community = community;
      this.key = key;
      this.summarise = summarise;
      this.cleanUp = cleanUp;
      this.retrieval = retrieval;
      this.levels = levels;
    }
  }

  @AfterEach
  void dropTheSchema() {
    cypher.run("DROP CONSTRAINT community IF EXISTS");
    cypher.run("DROP INDEX summaries IF EXISTS");
  }

  @ParameterizedTest
  @EnumSource
  void noLivingSummaryIsLostAndNoEndedOneRetrieved(Stack stack) throws IOException {
    cypher.run(
        "CREATE CONSTRAINT community FOR (c:%s) REQUIRE c.%s IS UNIQUE"
            .formatted(stack.community, stack.key));
    cypher.run(
        "CREATE VECTOR INDEX summaries FOR (c:%s) ON c.embedding OPTIONS {indexConfig: {`vector.dimensions`: 2, `vector.similarity_function`: 'euclidean'}}"
            .formatted(stack.community));
    cypher.run("CALL db.awaitIndexes()");
    cypher.run(recipe(stack));
    // Whatever the order of updates, this pair's community ends with its document.
    cypher.run(
        "CREATE (:%1$s {name: 'Here', group_id: 'book'})-[:RELATES_TO {document: 1}]->(:%1$s {name: 'Only', group_id: 'book'})"
            .formatted(stack.entity));
    chunks()
        .forEach(
            (chunk, facts) -> {
              cypher.run(
                  """
          UNWIND $facts AS fact MERGE (a:%1$s {name: fact[1], group_id: 'book'}) MERGE (b:%1$s {name: fact[2], group_id: 'book'})
          CREATE (a)-[:RELATES_TO {document: $document}]->(b)"""
                      .formatted(stack.entity),
                  "facts",
                  facts,
                  "document",
                  chunk / 10);
              if (chunk % (FULL ? 3 : 9) == 2) summarise(stack);
            });
    summarise(stack);
    List<Long> summarised =
        ids("MATCH (c:" + stack.community + ") WHERE c.summary = 'of ' + c.id WITH c.id AS id");
    assertThat(summarised).isNotEmpty().isEqualTo(living(stack));

    cypher.run("MATCH ()-[r:RELATES_TO {document: 1}]->() DELETE r");
    cypher.run("MATCH (e:" + stack.entity + ") WHERE NOT (e)-[:RELATES_TO]-() DETACH DELETE e");
    cypher.call("update");
    IntStream.range(0, stack.levels).forEach(level -> cypher.run(stack.cleanUp, "level", level));
    cypher.call("update");
    List<Long> lasting = living(stack).stream().filter(summarised::contains).toList();
    assertThat(lasting).isNotEmpty().hasSizeLessThan(summarised.size());
    assertThat(
            ids(
                "MATCH "
                    + stack.retrieval
                    + " WHERE e:"
                    + stack.entity
                    + " AND c.summary = 'of ' + c.id WITH DISTINCT c.id AS id"))
        .isEqualTo(lasting);
    assertThat(
            ids(
                "CALL db.index.vector.queryNodes('summaries', 1000, [1.0, 3.0]) YIELD node WITH node.id AS id"))
        .isNotEmpty()
        .isSubsetOf(lasting);
    assertThat(cypher.call("status").values()).containsEntry("lastError", null);

    cypher.run(
        stack == Stack.GRAPHITI
            ? "MATCH (n:Entity|Community {group_id: 'book'}) DETACH DELETE n"
            : "MATCH (n:__Entity__) DETACH DELETE n");
    cypher.call("update");
    assertThat(cypher.count("MATCH (n) RETURN count(n.summary)"))
        .as("summaries of deleted documents")
        .isZero();
    assertThat(cypher.count("MATCH (n:_LabelRankCommunity) RETURN count(n)")).isZero();
  }

  private void summarise(Stack stack) {
    cypher.call("update");
    IntStream.range(0, stack.levels).forEach(level -> cypher.run(stack.summarise, "level", level));
    cypher.call("update");
  }

  private List<Long> living(Stack stack) {
    return ids(
        "UNWIND range(1, "
            + stack.levels
            + ") AS level CALL labelrank.communities({level: level - 1}) YIELD communityId WITH communityId AS id");
  }

  private List<Long> ids(String query) {
    return cypher.one(query + " ORDER BY id RETURN collect(id) AS ids").list("ids");
  }

  private static String recipe(Stack stack) throws IOException {
    String heading =
        Map.of(
                Stack.BUILDER,
                "llm-graph-builder",
                Stack.MICROSOFT,
                "ms-graphrag-neo4j",
                Stack.GRAPHITI,
                "Graphiti")
            .get(stack);
    return Pattern.compile("(?s)## " + heading + "\n.*?```cypher\n(.*?);")
        .matcher(Files.readString(Build.ROOT.resolve("docs/graphrag.md")))
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  /** By chunk: its number, and the names of two entities, for each fact. */
  private static Map<Integer, List<List<String>>> chunks() {
    Edges standIn = Generator.planted(900, 2, 1);
    List<List<String>> facts =
        Datasets.configured()
            .map(datasets -> datasets.timedRows("graphrag-carol"))
            .orElseGet(
                () ->
                    IntStream.range(0, standIn.size())
                        .mapToObj(
                            e ->
                                List.of(
                                    "" + e / 22, "e" + standIn.source(e), "e" + standIn.target(e)))
                        .toList());
    return facts.stream()
        .collect(
            Collectors.groupingBy(
                fact -> Integer.valueOf(fact.get(0)), TreeMap::new, Collectors.toList()));
  }
}
