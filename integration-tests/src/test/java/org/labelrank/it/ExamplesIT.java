package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
      assertThat(new Script(Files.readString(file)).check(cypher, rows -> {}))
          .as("%s", file)
          .isPositive();
    }
    assertThat(cypher.count("MATCH (n) WHERE NOT labels(n)[0] STARTS WITH '_' RETURN count(n)"))
        .isEqualTo(inTheDemo ? 34 : 0);
  }

  @ParameterizedTest
  @MethodSource("pages")
  void thePagesGiveTheirStatedResultsAndExplainTheirWarnings(Path page) throws IOException {
    startAsTheDemo();
    run(page);
  }

  /**
   * A page explains a warning if a paragraph speaks of warning, and has the first name that the
   * warning quotes.
   */
  private void run(Path page) throws IOException {
    String text = Files.readString(page);
    Set<String> warnings = new TreeSet<>();
    assertThat(
            Script.inBlocks(text, "```cypher\n(.*?)```")
                .check(
                    cypher,
                    rows ->
                        Stream.concat(rows.stream(), cypher.run("CALL labelrank.status()").stream())
                            .filter(row -> row.values().containsKey("warnings"))
                            .forEach(row -> warnings.addAll(row.list("warnings")))))
        .isPositive();
    assertThat(warnings)
        .allMatch(
            warning ->
                Stream.of(text.split("\n\n", -1))
                    .anyMatch(
                        paragraph ->
                            paragraph.contains("warns")
                                && paragraph.contains(
                                    "`" + warning.replaceFirst("[^']*'([^']*)'.*", "$1") + "`")));
  }

  @ParameterizedTest
  @CsvSource({
    "README.md guide docs/communities.md",
    "guide README.md docs/communities.md",
    "docs/communities.md guide docs/communities.md"
  })
  void theFirstStepsWorkInAnyOrder(String order) throws IOException {
    startAsTheDemo();
    for (String step : order.split(" ", -1)) {
      if (step.equals("guide")) theGuideLeadsThroughARingsBirthAndItsMerge();
      else run(Build.ROOT.resolve(step));
    }
  }

  private void theGuideLeadsThroughARingsBirthAndItsMerge() throws IOException {
    Script.inBlocks(
            Files.readString(Build.ROOT.resolve("cypher-examples/guide.html")),
            "<pre[^>]*>([^:].*?)</pre>")
        .check(
            cypher,
            rows ->
                cypher.run(
                    "CALL labelrank.status() YIELD name CALL labelrank.update({name: name}) YIELD version RETURN version"));
    assertThat(cypher.run("CALL labelrank.events({name: 'company', level: 1, since: 2})"))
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
