package org.labelrank.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Datasets;

/**
 * Reads SNAP's cit-HepTh files as a graph that grows week by week. A citation comes with the citing
 * paper.
 */
final class Citations {
  private static final Pattern SPACE = Pattern.compile("\\s+");

  /** An arXiv number is yymmnnn. */
  private static final int DIGITS = 7;

  private Citations() {}

  static List<List<Change>> weeks(Path folder) throws IOException {
    Map<Integer, LocalDate> dates = new HashMap<>();
    read(
        find(folder, "cit-HepTh-dates.txt"),
        (paper, date) ->
            dates.merge(paper(paper), LocalDate.parse(date), (a, b) -> a.isBefore(b) ? a : b));
    TreeMap<Long, List<Change>> byDay = new TreeMap<>();
    Path citations = find(folder, "cit-HepTh.txt");
    read(
        citations,
        (from, to) -> {
          LocalDate date = dates.computeIfAbsent(paper(from), Citations::monthOf);
          if (paper(from) != paper(to))
            byDay
                .computeIfAbsent(date.toEpochDay(), day -> new ArrayList<>())
                .add(new Change(paper(from), paper(to), 1));
        });
    if (byDay.isEmpty()) throw new IOException(citations + " holds no citations.");
    List<List<Change>> weeks = new ArrayList<>();
    for (long day = byDay.firstKey(); day <= byDay.lastKey(); day += 7)
      weeks.add(byDay.subMap(day, day + 7).values().stream().flatMap(List::stream).toList());
    return weeks;
  }

  // A cross-listed paper has 11 before its number.
  private static int paper(String id) {
    return Integer.parseUnsignedInt(
        id.length() > DIGITS && id.startsWith("11") ? id.substring(2) : id);
  }

  /** For a paper without a date: the first of the month in its number. */
  private static LocalDate monthOf(int paper) {
    int year = paper / 100_000;
    return LocalDate.of(year + (year > 90 ? 1900 : 2000), paper / 1000 % 100, 1);
  }

  private static Path find(Path folder, String name) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(
              file ->
                  file.getFileName().toString().replaceFirst("\\.gz$", "").equalsIgnoreCase(name))
          .sorted()
          .findFirst()
          .orElseThrow(
              () -> new IOException(folder + " has neither " + name + " nor " + name + ".gz."));
    }
  }

  private static void read(Path file, BiConsumer<String, String> pairs) throws IOException {
    try (BufferedReader reader = Datasets.open(file)) {
      int number = 0;
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        number++;
        String text = line.replace("\uFEFF", "").strip();
        if (text.isEmpty() || text.startsWith("#")) continue;
        String[] fields = SPACE.split(text, -1);
        try {
          if (fields.length != 2) throw new IllegalArgumentException("two fields expected");
          pairs.accept(fields[0], fields[1]);
        } catch (IllegalArgumentException | DateTimeException e) {
          throw new IOException(
              file + ", line " + number + ": cannot read '" + text + "': " + e.getMessage(), e);
        }
      }
    }
  }
}
