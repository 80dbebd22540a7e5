package org.labelrank.drawings;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What Browser prints on the nodes of one drawing: as much of each name as fits, and the part that
 * tells it from the others.
 */
final class Captions {
  /**
   * Browser prints the first property that is called "name" in any letter case. This spelling
   * shares its hash bucket with "name", so it stays ahead of it in Neo4j's maps, and programs that
   * read "name" still get the whole of it.
   */
  static final String KEY = "naME";

  /** By each way to shorten a name: how many of the names can be shortened to it. */
  private final Map<String, Integer> holders = new HashMap<>();

  Captions(Collection<String> names) {
    names.stream()
        .distinct()
        .forEach(
            name -> forms(name).distinct().forEach(form -> holders.merge(form, 1, Integer::sum)));
  }

  /** {@code prefix} always stays, and {@code suffix} if there is room. */
  String ofNode(String prefix, String name, String suffix) {
    return choose(name, form -> Stream.of(prefix + form + suffix), true)
        .filter(text -> text.contains(name))
        .or(() -> choose(name, form -> Stream.of(prefix + form), false))
        .orElse(prefix + name);
  }

  /** Its size, its name and its id. The two numbers change places if more of the name then fits. */
  String ofCommunity(long size, String name, long id) {
    return choose(
            name,
            form ->
                Stream.of(size + "× " + form + " #" + id, "#" + id + " " + form + " " + size + "×"),
            false)
        .orElse(size + "× #" + id);
  }

  /**
   * A community at one moment: always its size, the time and its id, in that order. What does not
   * fit is left out, since a shortened time would read as another.
   */
  static String ofStage(long size, String when, long id) {

    String members = size < 0 ? "" : size == 0 ? "ended " : size + "× ";
    return Stream.of(members + when + " #" + id, members + when.replace("utc", ", UTC"))
        .filter(Circle::fits)
        .findFirst()
        .orElse(when);
  }

  /**
   * The first form that fits and is this name's alone; or else, unless it {@code mustBeOwn}, the
   * first that fits.
   */
  private Optional<String> choose(
      String name, Function<String, Stream<String>> frames, boolean mustBeOwn) {
    Optional<String> own =
        forms(name)
            .filter(form -> form.equals(name) || holders.getOrDefault(form, 1) == 1)
            .flatMap(frames)
            .filter(Circle::fits)
            .findFirst();
    return own.isPresent() || mustBeOwn
        ? own
        : forms(name).flatMap(frames).filter(Circle::fits).findFirst();
  }

  /** The ways to write a name, best first. */
  private static Stream<String> forms(String name) {
    // Capitals are wide, so a name that has no other letters is lowered.
    boolean shouted = name.contains(" ") || name.chars().allMatch(Character::isLetter);
    List<String> words =
        Arrays.stream(name.strip().split("\\s+", 8))
            .map(
                word ->
                    shouted && word.length() > 1 && name.equals(name.toUpperCase(Locale.ROOT))
                        ? word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT)
                        : word)
            .toList();
    String first = words.get(0);
    String last = words.get(words.size() - 1);
    Stream<String> whole = Stream.of(name, String.join(" ", words));
    if (words.size() == 1) return Stream.concat(whole, parts(first));
    Stream<String> abridged =
        IntStream.of(4, 3, 2, 1)
            .filter(n -> n < first.length() && last.length() <= 4)
            .mapToObj(n -> first.substring(0, n) + "…" + last);
    return Stream.of(
            whole,
            Stream.of(first + " " + initial(last), first),
            abridged,
            words.stream().skip(1),
            parts(first),
            parts(last))
        .flatMap(some -> some);
  }

  private static String initial(String word) {
    return Character.isLetter(word.charAt(0)) ? word.charAt(0) + "." : word;
  }

  /**
   * Of a long word: its start, its end, and then what lies between. A number differs at its end, so
   * that comes first.
   */
  private static Stream<String> parts(String word) {
    int length = word.length();
    List<Integer> sizes = IntStream.of(6, 5, 4, 3).filter(n -> n < length).boxed().toList();
    Stream<String> starts = sizes.stream().map(n -> word.substring(0, n) + "…");
    Stream<String> ends = sizes.stream().map(n -> "…" + word.substring(length - n));
    Stream<String> middles =
        IntStream.range(1, Math.min(60, length - 4))
            .mapToObj(at -> "…" + word.substring(length - 4 - at, length - at) + "…");
    boolean numbered = length > 0 && Character.isDigit(word.charAt(length - 1));
    return Stream.of(numbered ? ends : starts, numbered ? starts : ends, middles)
        .flatMap(some -> some);
  }

  static Map<String, Object> with(Object caption, Map<String, Object> properties) {
    Map<String, Object> all = new LinkedHashMap<>(Map.of(KEY, caption));
    all.putAll(properties);
    return all;
  }
}
