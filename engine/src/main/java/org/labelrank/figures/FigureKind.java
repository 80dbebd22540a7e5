package org.labelrank.figures;

import java.util.List;
import org.labelrank.partition.Tally;

/**
 * One way to make a figure from the values of a community's nodes. A new kind is a class that
 * implements {@link Tally}, and its entry in {@link #ALL}.
 *
 * @param key what users call it
 * @param nodeBytes the most that a tally takes for each node with a value
 */
public record FigureKind(
    String key, Input input, Tally.Maker maker, int nodeBytes, int communityBytes) {
  /** What a kind reads on each node. */
  public enum Input {
    /** 1.0 if the node passes a filter, and otherwise 0.0. */
    FLAG,
    /** A double. */
    NUMBER,
    /** A number or a time, in the type that is stored. */
    ORDERED,
    /** A long that only equal values share. */
    FINGERPRINT,
    /**
     * A text, a boolean, a number or a time, in one form for all that are equal. The figure is one
     * of them, and has no order.
     */
    CLASS
  }

  public static final FigureKind SHARE =
      new FigureKind("share", Input.FLAG, (partition, column) -> new Count(true), 0, 9);

  public static final List<FigureKind> ALL =
      List.of(
          new FigureKind("count", Input.FLAG, (partition, column) -> new Count(false), 0, 9),
          SHARE,
          new FigureKind(
              "sum", Input.NUMBER, (partition, column) -> new Sum(partition, column, false), 0, 22),
          new FigureKind(
              "mean", Input.NUMBER, (partition, column) -> new Sum(partition, column, true), 0, 22),
          new FigureKind(
              "min",
              Input.ORDERED,
              (partition, column) -> new Extreme(partition, column, ValueOrder::compare),
              9,
              5),
          new FigureKind(
              "max",
              Input.ORDERED,
              (partition, column) ->
                  new Extreme(partition, column, (a, b) -> ValueOrder.compare(b, a)),
              9,
              5),
          new FigureKind(
              "distinct",
              Input.FINGERPRINT,
              (partition, column) -> new Distinct(),
              Distinct.ENTRY_BYTES,
              5),
          new FigureKind("top", Input.CLASS, (partition, column) -> new Top(), Top.ENTRY_BYTES, 0));
}
