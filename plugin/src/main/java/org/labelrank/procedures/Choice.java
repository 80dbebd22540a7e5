package org.labelrank.procedures;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.CommunityTable;
import org.labelrank.engine.Selection;
import org.labelrank.engine.View;
import org.labelrank.figures.Figure;
import org.labelrank.live.TenantGate;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;

/** Reads which communities a call asks about: a level, one community's children, or some ids. */
record Choice(Options options, View view, TenantGate gate) {
  Selection selection() {
    if (options.get("communityIds") != null) {
      Set<Long> ids = communityIds();
      return admitted(ids.isEmpty() ? level() : levelOf(ids), ids);
    }
    if (options.get("parentId") == null) return admitted(level(), null);
    long id = options.integer("parentId", 0, Long.MIN_VALUE, Long.MAX_VALUE);
    int above = levelOf(List.of(id));
    int below = Math.min(above + 1, view.levels() - 1);
    if (options.get("level") != null && level() != below)
      throw new Refusal(
          "The children of community "
              + id
              + " are at level "
              + (above + 1)
              + ". Leave out 'level'.");
    return admitted(below, null).and(row -> row.parent() == id);
  }

  /** For a list, in which ids may be of several levels, and one that has ended just has no row. */
  List<Selection> selections() {
    if (options.get("communityIds") == null) return List.of(selection());
    Set<Long> ids = communityIds();
    ids.forEach(this::refuseUnlessIssued);
    Long parent = Options.wholeNumber(options.get("parentId"));
    return ids.stream()
        .filter(this::isKnown)
        .map(view::levelOf)
        .distinct()
        .sorted()
        .map(level -> admitted(level, ids).and(row -> parent == null || row.parent() == parent))
        .toList();
  }

  /**
   * The version under this key. One that the model has not reached is from a model before it,
   * unless this member lags.
   */
  long version(String key, long fallback, boolean writable) {
    long version = options.integer(key, fallback, fallback, Long.MAX_VALUE);
    if (writable && version > view.issuedVersion())
      throw new Refusal(
          "'"
              + key
              + "' is "
              + version
              + ", but the model '"
              + options.modelName()
              + "' is at version "
              + view.summary(0).version()
              + ". A model that is dropped and detected anew starts again at 1.");
    return version;
  }

  void refuseUnlessIssued(long id) {
    if (id >= view.nextId()) levelOf(List.of(id));
  }

  private Selection admitted(int level, @Nullable Set<Long> ids) {
    return new Selection(
        view,
        level,
        gate.tenant() == null ? Selection.ANY : row -> gate.admits(row.tenant()),
        ids,
        Figure.SIZE);
  }

  int level() {
    int levels = view.levels();
    long level = options.integer("level", 0, -1, Long.MAX_VALUE);
    if (level >= levels)
      throw new Refusal(
          "The model '"
              + options.modelName()
              + "' has no level "
              + level
              + ": it has "
              + (levels == 1 ? "only level 0" : "the levels 0 to " + (levels - 1))
              + ", and -1 is the finest. The key 'levels' of labelrank.detect adds more.");
    return level == -1 ? levels - 1 : (int) level;
  }

  /**
   * The level under 'level', unless there is a 'communityId'. An id tells its level also after its
   * end, as long as an event names it.
   */
  int levelOfPast(long id) {
    int asked = level();
    if (options.get("communityId") == null) return asked;
    return IntStream.range(0, view.levels())
        .filter(
            level ->
                view.levelOf(id) == level
                    || view.events(level, 0).entries().stream()
                        .anyMatch(event -> event.concerns(id)))
        .findFirst()
        .orElse(asked);
  }

  /** A sentence with a leading space that names where one of these ids went, or nothing. */
  private String successor(List<Long> ended) {
    return ended.stream()
        .filter(id -> isKnown(view.fateOf(id).communityId()))
        .findFirst()
        .map(
            id ->
                " Community "
                    + id
                    + " has merged into "
                    + view.fateOf(id).communityId()
                    + ", so pass that id.")
        .orElse("");
  }

  /** The one level of these current communities. Another tenant's count as unknown. */
  int levelOf(Collection<Long> ids) {
    List<Long> unknown = ids.stream().filter(id -> !isKnown(id)).toList();
    if (!unknown.isEmpty())
      throw new Refusal(
          "The model '"
              + options.modelName()
              + "' has no communities with the ids "
              + Options.show(unknown)
              + "."
              + successor(unknown)
              + " labelrank.communities lists the current ones.");
    int[] levels = ids.stream().mapToInt(view::levelOf).distinct().toArray();
    if (levels.length > 1)
      throw new Refusal(
          "The communities " + Options.show(ids) + " are at different levels. Give those of one.");
    return levels[0];
  }

  boolean isKnown(long id) {
    CommunityTable.Row row = view.community(id);
    return row != null && gate.admits(row.tenant());
  }

  Set<Long> communityIds() {
    return new TreeSet<>(givenIds(options));
  }

  /** In the order in which they were given. */
  static List<Long> givenIds(Options options) {
    List<Long> ids = new ArrayList<>();
    for (Object item : options.list("communityIds")) {
      Long id = Options.wholeNumber(item);
      if (id == null) throw options.invalid("communityIds", "a whole number or a list of them");
      ids.add(id);
    }
    return ids;
  }
}
