package org.labelrank;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.labelrank.testkit.Cypher;

/** A database that some commit wrote, with what that commit answered. Never regenerate one. */
public record Fixture(Path folder) {
  public static Fixture named(String name) {
    return new Fixture(Path.of("src/test/resources", name));
  }

  public Embedded open(Path home) throws IOException {
    try (ZipFile zip = new ZipFile(folder.resolve("database.zip").toFile())) {
      for (ZipEntry entry : zip.stream().toList()) {
        Path file = home.resolve("data").resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip.getInputStream(entry), file);
      }
    }
    return new Embedded(home);
  }

  /**
   * Each line that starts with "> " is a query, and the lines after it are its rows. Columns that a
   * later release added are left out.
   */
  public void checkAnswers(Cypher cypher) throws IOException {
    List<String> stored = Files.readAllLines(folder.resolve("answers.txt"));
    List<String> lines = new ArrayList<>();
    for (int at = 0; at < stored.size(); at++) {
      if (!stored.get(at).startsWith("> ")) continue;
      String firstRow = at + 1 < stored.size() ? stored.get(at + 1) : "";
      lines.add(stored.get(at));
      for (Cypher.Row row : cypher.run(stored.get(at).substring(2))) {
        Map<String, Object> columns = new TreeMap<>(row.values());
        columns
            .keySet()
            .removeIf(
                column ->
                    !firstRow.contains("{" + column + "=")
                        && !firstRow.contains(" " + column + "="));
        lines.add(columns.toString());
      }
    }
    assertThat(lines).isEqualTo(stored);
  }
}
