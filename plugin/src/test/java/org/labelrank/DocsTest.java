package org.labelrank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.labelrank.testkit.Cypher.Row;

class DocsTest extends EmbeddedTestBase {
  private static final Path ROOT = Path.of("..");

  @Test
  void everyLinkLeadsToAPageAndItsHeading() throws IOException {
    List<Path> pages =
        new ArrayList<>(List.of(ROOT.resolve("README.md"), ROOT.resolve("CHANGELOG.md")));
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      docs.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    }
    for (Path page : pages) {
      for (MatchResult link :
          Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)")
              .matcher(Files.readString(page))
              .results()
              .toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("%s in %s", link.group(), page).exists();
        if (!link.group(2).isEmpty())
          assertThat(anchors(target)).as("%s in %s", link.group(), page).contains(link.group(2));
      }
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.replaceFirst("#+ ", "")
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\w -]", "")
                    .replace(' ', '-'))
        .toList();
  }

  @Test
  void theReferenceHasEveryKeyAndColumnUnderItsProcedure() throws IOException {
    String reference = Files.readString(ROOT.resolve("docs/reference.md"));
    String settings = section(reference, "## Settings", "\n## ");
    for (Row procedure :
        cypher.run(
            "SHOW PROCEDURES YIELD name, returnDescription WHERE name STARTS WITH 'labelrank.' RETURN name, [c IN returnDescription | c.name] AS columns")) {
      String own =
          section(
              reference, "### " + procedure.text("name").replace("labelrank.", "") + "\n", "\n#");
      String text =
          own
              + (own.matches("(?s).*(all \\[?settings|upkeep keys).*") ? settings + "`name`" : "")
              + (own.contains("those of `detect`") ? section(reference, "### detect", "\n#") : "")
              + (own.contains("those of `apply`") ? section(reference, "### apply", "\n#") : "")
              + (own.contains("those of `status`") ? section(reference, "### status", "\n#") : "")
              + (own.contains("`colorBy`") ? section(reference, "## Drawing", "\n#") : "");
      String refusal =
          catchThrowable(() -> cypher.run("CALL " + procedure.text("name") + "({unknown: 1})"))
              .getMessage();
      List<String> names = new ArrayList<>(procedure.list("columns"));
      names.addAll(
          List.of(refusal.replaceFirst("(?s).*Allowed here: ([^.]*).*", "$1").split(", ", -1)));
      assertThat(names)
          .as(procedure.text("name"))
          .allMatch(name -> text.contains("`" + name + "`") || text.contains("`" + name + ":"));
    }
  }

  private static String section(String text, String heading, String next) {
    int start = text.indexOf(heading);
    assertThat(start).as(heading).isNotNegative();
    int end = text.indexOf(next, start);
    return text.substring(start, end < 0 ? text.length() : end);
  }
}
