package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.demo.Karate;
import org.labelrank.testkit.Build;

/** Every piece of Cypher that users are shown. */
class ExamplesIT extends SharedServer {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theExamplesGiveTheirStatedResults(boolean inTheDemo) throws IOException {
    SERVER.offerForImport(Build.ROOT.resolve("cypher-examples/payments.csv"));
    if (inTheDemo) startAsTheDemo();
    assertThat(files("cypher-examples", ".cypher")).hasSizeGreaterThan(9);
    for (Path file : files("cypher-examples", ".cypher")) {
      assertThat(new Script(Files.readString(file)).check(cypher, () -> {}))
          .as("%s", file)
          .isPositive();
    }
    assertThat(cypher.count("MATCH (n) WHERE NOT labels(n)[0] STARTS WITH '_' RETURN count(n)"))
        .isEqualTo(inTheDemo ? 34 : 0);
  }

  @ParameterizedTest
  @MethodSource("pages")
  void thePagesGiveTheirStatedResults(Path page) throws IOException {
    startAsTheDemo();
    assertThat(
            Script.inBlocks(Files.readString(page), "```cypher\n(.*?)```").check(cypher, () -> {}))
        .isPositive();
  }

  @Test
  void theGuideLeadsThroughARingsBirthAndItsMerge() throws IOException {
    startAsTheDemo();
    Script.inBlocks(
            Files.readString(Build.ROOT.resolve("cypher-examples/guide.html")),
            "<pre[^>]*>([^:].*?)</pre>")
        .check(cypher, () -> cypher.awaitState("READY"));
    assertThat(cypher.run("CALL labelrank.events({level: 1, since: 2})"))
        .extracting(row -> row.text("type"))
        .containsExactly("BIRTH", "MERGE");
  }

  static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>();
    for (String folder : List.of(".", "docs")) {
      for (Path page : files(folder, ".md")) {
        if (Files.readString(page).contains("```cypher")) pages.add(page);
      }
    }
    return pages;
  }

  private void startAsTheDemo() {
    Karate.load(SERVER);
    cypher.call("detect");
  }

  private static List<Path> files(String folder, String ending) throws IOException {
    try (Stream<Path> files = Files.list(Build.ROOT.resolve(folder))) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }
}
