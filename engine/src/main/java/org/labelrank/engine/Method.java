package org.labelrank.engine;

import java.util.List;
import org.labelrank.api.Survivor;
import org.labelrank.figures.Figure;

/**
 * How communities are found, how finely, which keeps its id in a merge, and what is known of each.
 *
 * @param returningIds an id that ended in a merge comes back when that is undone
 * @param figures the built-in ones, and then the user's
 */
public record Method(
    Parameters parameters,
    Granularity granularity,
    Survivor survivor,
    boolean returningIds,
    List<Figure> figures,
    IdentityRules identity) {
  public Method(Parameters parameters, Granularity granularity) {
    this(parameters, granularity, Survivor.LARGEST, false, Figure.BUILT_IN, IdentityRules.NONE);
  }

  /** Whether the id that survived a merge stays with its side when that is undone. */
  boolean undoesMerges() {
    return returningIds || survivor == Survivor.OLDEST;
  }

  List<Figure.Own> ownFigures() {
    return figures.stream().skip(Figure.BUILT_IN.size()).map(Figure.Own.class::cast).toList();
  }

  /** So many columns of the nodes' values, from the first, are those of the figures. */
  int figureColumns() {
    return ownFigures().stream().mapToInt(figure -> figure.column() + 1).max().orElse(0);
  }
}
