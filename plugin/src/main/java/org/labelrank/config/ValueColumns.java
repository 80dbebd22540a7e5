package org.labelrank.config;

import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.labelrank.api.AlertRule;
import org.labelrank.figures.Figure;

/**
 * The values that a model keeps for each node: one for each input of a figure, one for each
 * property under a rule about identity, and then a 1 or a 0 for each label.
 *
 * @param hubLabels those that rules about hubs name
 */
public record ValueColumns(
    List<OwnFigure> figures, List<FigureInput> inputs, Identity identity, List<String> hubLabels) {
  static ValueColumns of(List<OwnFigure> figures, Identity identity, Collection<Rule> rules) {
    return new ValueColumns(
        figures,
        figures.stream().map(OwnFigure::input).distinct().toList(),
        identity,
        rules.stream()
            .flatMap(rule -> Stream.ofNullable(rule.hubLabel()))
            .distinct()
            .sorted()
            .toList());
  }

  public int width() {
    return inputs.size() + identity.properties().size() + hubLabels.size();
  }

  /** The built-in figures, and then the user's. */
  public List<Figure> table() {
    return Stream.concat(
            Figure.BUILT_IN.stream(),
            IntStream.range(0, figures.size())
                .mapToObj(
                    f ->
                        new Figure.Own(
                            figures.get(f).name(),
                            figures.get(f).kind(),
                            f,
                            inputs.indexOf(figures.get(f).input()))))
        .toList();
  }

  int columnOf(Rule rule) {
    return rule.hubLabel() == null
        ? AlertRule.NO_COLUMN
        : width() - hubLabels.size() + hubLabels.indexOf(rule.hubLabel());
  }

  /** The labels that a value depends on. */
  public List<String> labels() {
    return Stream.concat(inputs.stream().flatMap(input -> input.of().stream()), hubLabels.stream())
        .distinct()
        .toList();
  }

  /** Those that the figures and the rules read. */
  public List<String> properties() {
    return Stream.concat(
            inputs.stream().flatMap(input -> input.properties().stream()),
            identity.properties().stream())
        .distinct()
        .toList();
  }
}
