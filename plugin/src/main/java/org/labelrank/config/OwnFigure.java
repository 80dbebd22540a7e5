package org.labelrank.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.figures.Figure;
import org.labelrank.figures.FigureKind;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;

/** A figure over the user's values on a community's nodes. */
public record OwnFigure(String name, FigureKind kind, FigureInput input) {
  private static final int MAX_FIGURES = 16;
  private static final List<String> KINDS = FigureKind.ALL.stream().map(FigureKind::key).toList();
  private static final String EXPECTED =
      "a map from at most "
          + MAX_FIGURES
          + " names to figures, such as {known: {share: {fraud: true}}, exposure: {sum: 'balance'}}";

  /** In the order of their names. */
  static List<OwnFigure> parseAll(Options options) {
    Map<String, @Nullable Object> given = options.map("figures", EXPECTED);
    if (given.size() > MAX_FIGURES) throw options.invalid("figures", EXPECTED);
    List<String> taken =
        new ArrayList<>(
            Definition.keys(Figure.names(Figure.BUILT_IN), Rule.OTHER_KEYS, MirrorNames.SOURCES));
    List<OwnFigure> figures = new ArrayList<>();
    given.forEach(
        (name, figure) -> {
          if (taken.stream().anyMatch(name::equalsIgnoreCase))
            throw new Refusal(
                "'figures."
                    + name
                    + "' needs another name. These are taken: "
                    + String.join(", ", taken)
                    + ".");
          taken.add(name);
          figures.add(
              Options.nested(
                  "'figures." + name + "'",
                  figure,
                  Definition.keys(KINDS, FigureInput.KEYS),
                  own -> parse(name, own)));
        });
    return figures;
  }

  private static OwnFigure parse(String name, Options options) {
    List<FigureKind> given =
        FigureKind.ALL.stream().filter(kind -> options.get(kind.key()) != null).toList();
    if (given.size() != 1)
      throw new Refusal(
          "A figure takes exactly one of "
              + String.join(", ", KINDS)
              + ". The first two take a filter, and the others a property.");
    return new OwnFigure(name, given.get(0), FigureInput.parse(given.get(0), options));
  }

  Map<String, Object> describe() {
    return input.describe(kind.key());
  }
}
