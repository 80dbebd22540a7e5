package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.demo.Karate;
import org.labelrank.testkit.Build;

/** Leaves its screenshots in target/screenshots. */
class BrowserIT extends SharedServer {
  private static final Path SCREENSHOTS =
      Build.ROOT.resolve("integration-tests/target/screenshots");
  private static final String VIEW = "CALL labelrank.view()";

  @AutoClose private Browser browser;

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
    assertThat(browser.captions()).allMatch(caption -> caption.strip().matches("\\d+×.*"));
    browser.screenshot(SCREENSHOTS.resolve(name + "-overview.png"));
  }

  @Test
  @LongForm
  void theGuideLeadsFromTheOverviewToAGroupsMembers() throws IOException {
    cypher.load(datasets().edges("email-enron"));
    open();
    cypher.call("detect", "levels: 2, communityLabel: 'Community'");
    assertThat(browser.draw(VIEW)).hasSize(8);
    cypher.run("MATCH (c:Community {id: 0}) SET c.title = 'Trading'");
    assertThat(browser.draw(fromTheGuide("top"))).hasSize(8);
    assertThat(browser.captions()).anyMatch(caption -> caption.contains("Trading"));
    browser.screenshot(SCREENSHOTS.resolve("top.png"));
    browser.enter(fromTheGuide("colours"));
    assertThat(browser.draw(fromTheGuide("children"))).hasSize(8);
    browser.screenshot(SCREENSHOTS.resolve("children.png"));
    assertThat(browser.draw(fromTheGuide("members")).values()).containsExactly(40L);
    assertThat(browser.captions()).allMatch(caption -> caption.contains(":N"));
    browser.screenshot(SCREENSHOTS.resolve("members.png"));
    browser.enter(fromTheGuide("colours"));
    long nested =
        cypher.count(
            "CALL labelrank.communities() YIELD communityId, size, childCount WHERE size < 200 AND 4 < childCount < 11 RETURN communityId LIMIT 1");
    assertThat(browser.draw("CALL labelrank.view({communityIds: " + nested + ", level: -1})"))
        .hasSizeGreaterThan(4);
    browser.screenshot(SCREENSHOTS.resolve("levels.png"));
  }

  @Test
  void realNamesShowWithTheirSizesAndTheCentreIsMarked() throws IOException {
    cypher.run(
        "UNWIND $rows AS row MERGE (a:Entity {name: row[1]}) MERGE (b:Entity {name: row[2]}) CREATE (a)-[:RELATED]->(b)",
        "rows",
        datasets().timedRows("graphrag-carol"));
    open();
    cypher.call("detect");
    browser.draw("CALL labelrank.overview({limit: 12})");
    browser.screenshot(SCREENSHOTS.resolve("carol-overview.png"));
    assertThat(browser.captions()).allMatch(caption -> caption.strip().matches("\\d+×.*"));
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
