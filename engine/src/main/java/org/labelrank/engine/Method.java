package org.labelrank.engine;

import java.util.List;

/**
 * How communities are found, how finely, which keeps its id in a merge, and what is known of each.
 *
 * @param figures the built-in ones, and then the user's
 */
public record Method(
    Parameters parameters,
    Granularity granularity,
    Survivor survivor,
    List<Figure> figures,
    IdentityRules identity) {
  public Method(Parameters parameters, Granularity granularity) {
    this(parameters, granularity, Survivor.LARGEST, Figure.BUILT_IN, IdentityRules.NONE);
  }

  int ownFigures() {
    return figures.size() - Figure.BUILT_IN.size();
  }
}
