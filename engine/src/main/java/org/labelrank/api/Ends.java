package org.labelrank.api;

import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Ends of ids, oldest first. They are made as they are read, since there can be one for each node.
 *
 * @param forgottenBelow a lower id that is neither alive nor listed may have merged
 */
public record Ends(Supplier<Stream<End>> all, long forgottenBelow) {
  public static final Ends NONE = new Ends(Stream::empty, Long.MIN_VALUE);

  /** For each of {@code ended}, {@code into} has the id that it merged into, or NO_ID. */
  public static Ends of(long[] ended, long[] into, long forgottenBelow) {
    if (ended.length != into.length)
      throw new IllegalArgumentException("its merged ids do not pair up");
    return new Ends(
        () -> IntStream.range(0, ended.length).mapToObj(i -> End.of(ended[i], into[i])),
        forgottenBelow);
  }

  public Ends map(UnaryOperator<End> change) {
    return new Ends(() -> all.get().map(change), forgottenBelow);
  }
}
