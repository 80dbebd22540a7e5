package org.labelrank.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.labelrank.testkit.Build;

/** A line chart, saved as SVG among the docs. The y axis takes in 0. */
final class Plot {
  private static final List<String> COLOURS =
      List.of("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000");
  private static final int LEFT = 64;
  private static final int RIGHT = 560;
  private static final int TOP = 40;
  private static final int BOTTOM = 290;

  private final String title;
  private final String xName;
  private final String yName;
  private final Map<String, List<double[]>> lines = new LinkedHashMap<>();
  private final StringBuilder svg = new StringBuilder();
  private boolean logarithmic;

  Plot(String title, String xName, String yName) {
    this.title = title;
    this.xName = xName;
    this.yName = yName;
  }

  /** For values of at least 1. */
  Plot logarithmic() {
    logarithmic = true;
    return this;
  }

  void add(String line, double x, double y) {
    lines
        .computeIfAbsent(line, first -> new ArrayList<>())
        .add(new double[] {x, logarithmic ? Math.log10(Math.max(1, y)) : y});
  }

  private record Axis(double low, double high, double step) {
    static Axis over(DoubleSummaryStatistics values, double leastStep) {
      double low = Math.min(0, values.getMin());
      double span = Math.max(1e-9, values.getMax() - low);
      double unit = Math.pow(10, Math.floor(Math.log10(span / 8)));
      double step =
          Math.max(
              leastStep,
              DoubleStream.of(1, 2, 5, 10)
                  .map(factor -> factor * unit)
                  .filter(each -> span / each <= 8)
                  .findFirst()
                  .orElseThrow());
      double first = Math.floor(low / step + 0.05) * step;
      return new Axis(
          first, Math.max(first + step, Math.ceil(values.getMax() / step) * step), step);
    }

    DoubleStream ticks() {
      return IntStream.rangeClosed(0, (int) Math.round((high - low) / step))
          .mapToDouble(i -> low + i * step);
    }

    double place(double value, int from, int to) {
      return from + (value - low) / (high - low) * (to - from);
    }
  }

  void save(String name) throws IOException {
    Axis x = Axis.over(values(0), 0);
    Axis y = Axis.over(values(1), logarithmic ? 1 : 0);
    put(
        "<svg xmlns='http://www.w3.org/2000/svg' width='800' height='340' font-family='sans-serif' font-size='12'>");
    put(
        "<rect width='800' height='340' fill='white'/><text x='%d' y='22' font-size='14' font-weight='bold'>%s</text>",
        LEFT, title);
    x.ticks().forEach(tick -> text(x.place(tick, LEFT, RIGHT), BOTTOM + 18, "middle", label(tick)));
    y.ticks()
        .forEach(
            tick -> {
              double at = y.place(tick, BOTTOM, TOP);
              put("<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, at, RIGHT);
              text(LEFT - 6, at + 4, "end", label(logarithmic ? Math.pow(10, tick) : tick));
            });
    text((LEFT + RIGHT) / 2.0, BOTTOM + 38, "middle", xName);
    put(
        "<text transform='translate(14 %d) rotate(-90)' text-anchor='middle'>%s</text>",
        (TOP + BOTTOM) / 2, yName);
    int index = 0;
    for (Map.Entry<String, List<double[]>> line : lines.entrySet()) {
      String points =
          line.getValue().stream()
              .map(
                  point ->
                      String.format(
                          Locale.ROOT,
                          "%.1f,%.1f",
                          x.place(point[0], LEFT, RIGHT),
                          y.place(point[1], BOTTOM, TOP)))
              .collect(Collectors.joining(" "));
      int legend = TOP + 6 + 20 * index;
      put(
          "<path d='M%s M%d %dh20' fill='none' stroke='%s' stroke-width='1.5' stroke-linejoin='round'/>",
          points, RIGHT + 14, legend, COLOURS.get(index++ % COLOURS.size()));
      text(RIGHT + 40, legend + 4, "start", line.getKey());
    }
    put("</svg>");
    Files.writeString(
        Files.createDirectories(Build.ROOT.resolve("docs/plots")).resolve(name + ".svg"), svg);
  }

  private DoubleSummaryStatistics values(int coordinate) {
    return lines.values().stream()
        .flatMap(List::stream)
        .mapToDouble(point -> point[coordinate])
        .summaryStatistics();
  }

  private static String label(double tick) {
    return new BigDecimal(String.format(Locale.ROOT, "%.6f", tick))
        .stripTrailingZeros()
        .toPlainString();
  }

  private void text(double x, double y, String anchor, String text) {
    put("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, text);
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency
  private void put(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
