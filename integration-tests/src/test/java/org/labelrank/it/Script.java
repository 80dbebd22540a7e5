package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;

/**
 * Cypher as the examples and docs write it: above a statement, a "Returns" comment states each row.
 */
record Script(String text) {
  private static final String STATED = "// Returns ";
  private static final Pattern STATEMENT =
      Pattern.compile("(?ms)((?:^// Returns [^\\n]*\\n)*)^(?!//|\\s*$)(.*?)(?:;$|\\z)");

  /** The code of all blocks that the pattern's first group finds, as one script. */
  static Script inBlocks(String page, String block) {
    return new Script(
        Pattern.compile(block, Pattern.DOTALL)
            .matcher(page)
            .results()
            .map(found -> found.group(1).strip())
            .map(code -> code.contains(";") ? code : code + ";")
            .collect(Collectors.joining("\n")));
  }

  /**
   * Runs it, checks the columns that are stated, and returns how many rows it checked. {@code
   * afterEach} gets each statement's rows.
   */
  long check(Cypher cypher, Consumer<List<Row>> afterEach) {
    long checked = 0;
    for (Matcher found = STATEMENT.matcher(text); found.find(); ) {
      List<Row> rows = cypher.run(found.group(2));
      afterEach.accept(rows);
      List<String> stated =
          found.group(1).lines().map(line -> line.substring(STATED.length())).toList();
      if (stated.isEmpty()) continue;
      assertThat(rows.stream().map(row -> show(row, stated.get(0))))
          .as(found.group(2))
          .isEqualTo(stated);
      checked += stated.size();
    }
    assertThat(checked)
        .as("each stated row precedes a statement")
        .isEqualTo(text.lines().filter(line -> line.contains(STATED)).count());
    return checked;
  }

  List<String> statements() {
    return STATEMENT.matcher(text).results().map(found -> found.group(2)).toList();
  }

  private static String show(Row row, String like) {
    return Pattern.compile("(\\w+): ")
        .matcher(like)
        .results()
        .map(column -> column.group() + show(row.values().get(column.group(1))))
        .collect(Collectors.joining(", "));
  }

  private static String show(Object value) {
    if (value instanceof List<?> items) return items.stream().map(Script::show).toList().toString();
    return value instanceof Double real
        ? String.format(Locale.ROOT, "%.2f", real)
        : String.valueOf(value);
  }
}
