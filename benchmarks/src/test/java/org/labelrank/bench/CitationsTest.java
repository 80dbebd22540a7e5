package org.labelrank.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.labelrank.testkit.Change;

class CitationsTest {
  @TempDir Path folder;

  @BeforeEach
  void dates() throws IOException {
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("Cit-HepTh-dates.txt.gz")))) {
      out.write(
          "# papers\n9912001\t1999-12-10\n119912002\t1999-12-16\n0001001\t2000-01-07\n"
              .getBytes(UTF_8));
    }
  }

  @Test
  void citationsArriveInTheWeekOfTheCitingPaper() throws IOException {
    Files.writeString(
        folder.resolve("cit-HepTh.txt"),
        "\uFEFF# from\tto\r\n1001\t9912001\r\n9912002 9912001\r\n\r\n9912001\t9201001\r\n1001\t1001\r\n1005\t9912002\r\n");
    assertThat(Citations.weeks(folder))
        .containsExactly(
            List.of(new Change(9912001, 9201001, 1), new Change(9912002, 9912001, 1)),
            List.of(),
            List.of(),
            List.of(new Change(1005, 9912002, 1)),
            List.of(new Change(1001, 9912001, 1)));
  }

  @Test
  void aMissingFileOrABadLineIsNamed() throws IOException {
    assertThatThrownBy(() -> Citations.weeks(folder)).hasMessageContaining("neither cit-HepTh.txt");
    Files.writeString(folder.resolve("cit-HepTh.txt"), "1001\t9912001\n1001,9912002\n");
    assertThatThrownBy(() -> Citations.weeks(folder))
        .hasMessageContainingAll("line 2", "1001,9912002");
  }
}
