package org.labelrank;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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

  /** Each line that starts with "> " is a query, and the lines after it are its rows. */
  public void checkAnswers(Cypher cypher) throws IOException {
    List<String> stored = Files.readAllLines(folder.resolve("answers.txt"));
    List<String> lines = new ArrayList<>();
    for (String line : stored) {
      if (!line.startsWith("> ")) continue;
      lines.add(line);
      cypher
          .run(line.substring(2))
          .forEach(row -> lines.add(new TreeMap<>(row.values()).toString()));
    }
    assertThat(lines).isEqualTo(stored);
  }
}
