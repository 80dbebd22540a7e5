package org.labelrank.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.labelrank.testkit.Build;

/** Prints Markdown tables as the figures arrive, and keeps them for a file. */
final class Report {
  private final List<String> lines = new ArrayList<>();

  void note(String text) {
    line("");
    line(text);
  }

  void table(String title, String... columns) {
    note("### " + title);
    line("");
    row((Object[]) columns);
    line("|" + " --- |".repeat(columns.length));
  }

  void row(Object... cells) {
    line(
        Arrays.stream(cells)
            .map(cell -> cell instanceof Double real ? number(real) : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  /** To three significant digits. */
  static String number(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(3)).toPlainString()
        : "";
  }

  static String times(double ratio) {
    return number(ratio) + "x";
  }

  static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  void save() throws IOException {
    System.out.println(
        "\nSaved as " + Files.write(Build.ROOT.resolve("benchmarks/target/results.md"), lines));
  }

  private void line(String text) {
    System.out.println(text);
    lines.add(text);
  }
}
