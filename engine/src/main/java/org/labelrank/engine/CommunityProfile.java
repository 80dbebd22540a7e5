package org.labelrank.engine;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.labelrank.api.CommunityTable;
import org.labelrank.figures.FigureValues;
import org.labelrank.ids.LevelIds;
import org.labelrank.partition.Pass;
import org.labelrank.view.Survey;

/** What is listed of one community. {@code central} has node ids. */
public record CommunityProfile(
    CommunityTable.Row row, FigureValues figures, long[] central, int level, int children) {

  private static final int WORK_PER_ROW = 20;

  /** Ids, sizes and versions are of the moment before the survey, which may let updates in. */
  static List<CommunityProfile> of(
      View view, int level, int[] listed, Supplier<Survey> survey, Runnable pause) {
    LevelIds communities = view.ids(level);
    List<CommunityTable.Row> rows = Arrays.stream(listed).mapToObj(communities::row).toList();
    List<FigureValues> figures = Arrays.stream(listed).mapToObj(communities::figures).toList();
    int[] children = rows.stream().mapToInt(row -> view.childCount(row.id())).toArray();
    Survey found = survey.get();
    Pass pass = new Pass(pause);
    return IntStream.range(0, listed.length)
        .mapToObj(
            place -> {
              pass.did(WORK_PER_ROW);
              return new CommunityProfile(
                  rows.get(place),
                  figures.get(place),
                  found.central(place).mapToLong(view::idAt).toArray(),
                  level,
                  children[place]);
            })
        .toList();
  }
}
