package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.demo.Karate;
import org.labelrank.testkit.Build;

/** Leaves its screenshots in target/screenshots. */
class BrowserIT extends SharedServer {
  private static final Path SCREENSHOTS =
      Build.ROOT.resolve("integration-tests/target/screenshots");
  private static final String GREY = "#A5ABB6";
  private static final String VIEW = "CALL labelrank.view()";

  @AutoClose private Browser browser;

  @ParameterizedTest
  @ValueSource(strings = {"communities", "fraud", "identity", "graphrag"})
  @LongForm
  void everyDrawingOfAJobPageShowsInColour(String page) throws IOException {
    open();
    Karate.load(SERVER);
    cypher.call("detect");
    int drawn = 0;
    for (String statement :
        Script.inBlocks(
                Files.readString(Build.ROOT.resolve("docs/" + page + ".md")), "```cypher\n(.*?)```")
            .statements()) {
      if (!statement.matches("(?s).*(labelrank\\.(view|overview|lineage)|RETURN path$).*")) {
        cypher.run(statement);
        cypher.run(
            "CALL labelrank.status() YIELD name CALL labelrank.update({name: name}) YIELD version RETURN version");
        continue;
      }
      assertThat(browser.draw(statement)).as(statement).isNotEmpty().doesNotContainKey(GREY);
      browser.screenshot(SCREENSHOTS.resolve(page + "-" + ++drawn + ".png"));
      assertThat(browser.captions()).as(statement).doesNotContain("");
    }
    assertThat(drawn).isPositive();
  }

  private void open() {
    assumeTrue(Browser.isInstalled(), Browser.MISSING);
    browser = new Browser();
    browser.connect(SERVER.browserUrl(), "Communities that follow every write");
  }

  @Test
  void eachCommunityHasItsColourAndAMergeLeavesOneFewer() throws IOException {
    open();
    Karate.load(SERVER);
    cypher.call("detect");
    assertThat(browser.draw(VIEW).values()).containsExactlyInAnyOrder(12L, 11L, 6L, 5L);
    browser.screenshot(SCREENSHOTS.resolve("karate.png"));

    cypher.run("MATCH (a {communityId: 2}), (b {communityId: 3}) CREATE (a)-[:KNOWS]->(b)");
    cypher.awaitState("READY");
    assertThat(browser.draw("// As the examples write it.\n" + VIEW + ";").values())
        .hasSize(3)
        .containsExactlyInAnyOrderElementsOf(sizes());
  }

  @ParameterizedTest
  @CsvSource({"football, 10"})
  @LongForm
  void aPublicGraphShowsItsMainCommunities(String name, int colours) throws IOException {
    cypher.load(datasets().edges(name));
    open();
    cypher.call("detect");
    assertThat(browser.draw(VIEW)).hasSize(colours);
    browser.screenshot(SCREENSHOTS.resolve(name + ".png"));
    assertThat(browser.draw("CALL labelrank.overview({limit: 8})")).hasSize(8);
    assertThat(browser.captions())
        .allMatch(caption -> caption.matches("(\\d+× .*#\\d+)|(#\\d+ .* \\d+×)"));
    browser.screenshot(SCREENSHOTS.resolve(name + "-overview.png"));
  }

  @Test
  @LongForm
  void theWholeGuideKeepsItsColoursAndShowsWholeCaptions() throws IOException {
    open();
    browser.pin();
    browser.run(fromTheGuide("people"), "Added 96 labels");
    browser.run(fromTheGuide("detect"), "[4, 16]");
    assertThat(step("all").values()).containsExactly(24L, 24L, 24L, 24L);
    assertThat(browser.captions()).hasSize(96).doesNotHaveDuplicates().contains("Dara Novak");
    browser.run(fromTheGuide("move"), "reated 3 relationships");
    browser.run(fromTheGuide("changes"), "\"Dara Novak\"");
    for (String overview : List.of("top", "groups")) {
      assertThat(step(overview)).hasSize(4);
      assertThat(browser.captions())
          .allMatch(caption -> caption.matches("(\\d+× [A-Z].+ #\\d+)|(#\\d+ [A-Z].+ \\d+×)"));
    }
    assertThat(step("members").values()).containsExactly(7L);
    browser.run(fromTheGuide("arrive"), "Added 4 labels");
    step("ring");
    assertThat(browser.captions()).containsExactlyInAnyOrder("Rex", "Sal", "Tia", "Uma");
    browser.run(fromTheGuide("join"), "24 relationships");
    step("lineage");
    assertThat(browser.captions())
        .hasSize(3)
        .allMatch(caption -> caption.matches("(4|6|10)× \\d\\d:\\d\\dutc #\\d+"));
    assertThat(browser.shows("Click a statement")).as("the guide is still on the page").isTrue();
    assertThat(browser.draw("MATCH (p:Person) RETURN p LIMIT 1")).doesNotContainKey(GREY);
  }

  private Map<String, Long> step(String id) throws IOException {
    Map<String, Long> colours = browser.draw(fromTheGuide(id));
    assertThat(colours).doesNotContainKey(GREY);
    if (FULL) browser.screenshot(SCREENSHOTS.resolve("guide-" + id + ".png"));
    return colours;
  }

  @Test
  @LongForm
  void aLineageThatEndsAndManyPeopleAreDrawnInFull() throws IOException {
    open();
    cypher.load(cliques(12, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3));
    cypher.run("MATCH (a:N {id: 40}), (b:N {id: 44}) CREATE (a)-[:NOT_SAME_AS]->(b)");
    cypher.call("detect", "levels: 2, maxGroupSize: 20, resolution: 3, keepApart: 'NOT_SAME_AS'");
    assertThat(
            browser.draw(
                "CALL labelrank.view({colorBy: 'rank', level: -1, realNames: true, caption: 'id'})"))
        .doesNotContainKey(GREY);
    browser.screenshot(SCREENSHOTS.resolve("people.png"));
    cypher.call("detect", "variant: 'components'");
    for (String write :
        List.of(
            "CREATE (n)-[:E]->(:N)", "CREATE (n)-[:E]->(:N)", "MATCH (all:N) DETACH DELETE all")) {
      cypher.run("MATCH (n:N {id: 0}) " + write);
      cypher.call("update");
    }
    browser.draw("CALL labelrank.lineage({communityId: 0, limit: 8, colorBy: 'rank'})");
    browser.screenshot(SCREENSHOTS.resolve("lineage.png"));
    assertThat(browser.captions())
        .anyMatch(caption -> caption.startsWith("ended"))
        .allMatch(caption -> caption.matches("\\S+ \\d\\d:\\d\\dutc #\\d+"));
  }

  @Test
  @LongForm
  void aRingShowsWhatTellsItsNodesApart() throws IOException {
    open();
    cypher.run(
        """
      CREATE (d:Device {key: 'laptop', brand: 'Acme'}), (mule:Account {number: 'ACC-2025-000120', balance: 0})
      FOREACH (i IN range(121, 123) | CREATE (d)<-[:USES]-(:Account {number: 'ACC-2025-000' + i, balance: i})-[:PAYS]->(:Payment {amount: 900})-[:TO]->(mule))""");
    cypher.call("detect", "variant: 'components', linkNodes: 'Payment'");
    assertThat(browser.draw("CALL labelrank.view({colorBy: 'label', realNames: true})")).hasSize(3);
    browser.screenshot(SCREENSHOTS.resolve("ring.png"));
    assertThat(browser.captions())
        .contains("…00120", "…00121", "…00122", "…00123", "900")
        .anyMatch(caption -> caption.startsWith("laptop"));
  }

  @Test
  @LongForm
  void realNamesShowWithTheirSizesAndTheCentreIsMarked() throws IOException {
    cypher.run(
        "UNWIND $rows AS row MERGE (a:Entity {name: row[1]}) MERGE (b:Entity {name: row[2]}) CREATE (a)-[:RELATED]->(b)",
        "rows",
        datasets().timedRows("graphrag-carol"));
    open();
    cypher.call("detect");
    browser.draw("CALL labelrank.overview({limit: 12})");
    browser.screenshot(SCREENSHOTS.resolve("carol-overview.png"));
    assertThat(browser.captions())
        .allMatch(caption -> caption.matches("(\\d+× .*#\\d+)|(#\\d+ .* \\d+×)"));
    browser.draw(
        "MATCH (n:Entity {name: 'BOB CRATCHIT'}) CALL labelrank.view({around: n, limit: 30}) YIELD nodes, relationships RETURN nodes, relationships");
    browser.screenshot(SCREENSHOTS.resolve("carol-around.png"));
    assertThat(browser.captions()).filteredOn(caption -> caption.contains("★")).hasSize(1);
  }

  private static String fromTheGuide(String id) throws IOException {
    return Pattern.compile("(?s)<pre id=\"" + id + "\"[^>]*>(.*?)</pre>")
        .matcher(Files.readString(Build.ROOT.resolve("cypher-examples/guide.html")))
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  private List<Long> sizes() {
    return cypher.run("CALL labelrank.communities()").stream()
        .map(row -> row.integer("size"))
        .toList();
  }
}
