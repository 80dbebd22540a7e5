package org.labelrank.journal;

import static java.util.Objects.requireNonNull;
import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Alert;
import org.labelrank.api.CommunityTable;
import org.labelrank.api.End;
import org.labelrank.api.Event;
import org.labelrank.api.Summary;
import org.labelrank.config.Definition;
import org.labelrank.engine.Move;
import org.labelrank.engine.Standing;
import org.labelrank.figures.FigureValues;
import org.labelrank.values.Key;

/** Writes and reads the entries of a record's lists. */
public final class Fields {
  /** The fields below it are the ids of a standing, by level. */
  private static final int NODE = Definition.MAX_LEVELS;

  private Fields() {}

  /** Writes where the nodes went, and then the nodes. */
  static void writeMove(ByteWriter out, Move move) {
    write(out, move.to());
    out.number(move.nodes().size());
    move.nodes().forEach(node -> out.delta(NODE, node));
    out.flag(move.hasKeys());
    if (move.hasKeys()) move.identities().forEach(out::number);
  }

  static void write(ByteWriter out, Key key) {
    ValueFormat.write(out, key.tenant());
    ValueFormat.write(out, key.value());
  }

  static Key readKey(ByteReader in) {
    return new Key(ValueFormat.read(in), requireNonNull(ValueFormat.read(in)));
  }

  static void write(ByteWriter out, Standing standing) {
    out.number(standing.ids().size());
    for (int level = 0; level < standing.ids().size(); level++)
      out.delta(level, standing.ids().getLong(level));
    if (!standing.isAbsent()) ValueFormat.write(out.flag(standing.member()), standing.tenant());
  }

  static Move readMove(ByteReader in, Standing from, boolean deleted) {
    Standing to = readStanding(in);
    long[] nodes = new long[in.count()];
    Arrays.setAll(nodes, i -> in.delta(NODE));
    long[] identities =
        in.flag() ? LongStream.generate(in::number).limit(nodes.length).toArray() : nodes;
    return new Move(from, to, deleted, LongArrayList.wrap(nodes), LongArrayList.wrap(identities));
  }

  static Standing readStanding(ByteReader in) {
    long[] ids = new long[in.count()];
    Arrays.setAll(ids, in::delta);
    if (ids.length == 0) return Standing.ABSENT;
    boolean member = in.flag();
    return Standing.of(ids, ValueFormat.readTenant(in), member);
  }

  static void write(ByteWriter out, CommunityTable.Row row) {
    out.delta(0, row.id())
        .delta(1, row.parent() - NO_ID)
        .delta(2, row.created())
        .delta(3, row.createdAt())
        .delta(4, row.changed())
        .delta(4, row.touched())
        .number(row.turnover())
        .delta(5, row.member())
        .delta(6, row.size())
        .delta(6, row.counted())
        .number(row.fingerprint())
        .number(row.content())
        .flag(row.announced());
    ValueFormat.write(out, row.tenant());
    writeMarks(out, row.marks());
  }

  static CommunityTable.Row readRow(ByteReader in) {
    return new CommunityTable.Row(
        in.delta(0),
        in.delta(1) + NO_ID,
        in.delta(2),
        in.delta(3),
        in.delta(4),
        in.delta(4),
        in.number(),
        in.delta(5),
        Math.toIntExact(in.delta(6)),
        Math.toIntExact(in.delta(6)),
        in.integer(),
        in.integer(),
        in.flag(),
        ValueFormat.readTenant(in),
        readMarks(in));
  }

  static void write(ByteWriter out, End end) {
    out.delta(0, end.serial()).number(end.level());
    write(out, end.absorbed(), 1);
    write(out, end.survivor(), 2);
    out.flag(end.returned())
        .flag(end.strayed())
        .delta(3, end.created())
        .delta(4, end.createdAt())
        .number(end.turnover());
  }

  private static void write(ByteWriter out, End.Side side, int field) {
    out.delta(field, side.id()).number(side.size()).list(side.witnesses(), out::number);
  }

  static End readEnd(ByteReader in, int levels) {
    return new End(
        in.delta(0),
        Objects.checkIndex(in.integer(), levels),
        readSide(in, 1),
        readSide(in, 2),
        in.flag(),
        in.flag(),
        in.delta(3),
        in.delta(4),
        in.integer());
  }

  private static End.Side readSide(ByteReader in, int field) {
    return new End.Side(in.delta(field), in.integer(), new LongArrayList(in.list(in::number)));
  }

  static void writeMarks(ByteWriter out, Map<String, Long> marks) {
    out.list(marks.entrySet(), mark -> out.text(mark.getKey()).number(mark.getValue()));
  }

  public static Map<String, Long> readMarks(ByteReader in) {
    Map<String, Long> marks = new HashMap<>();
    for (int left = in.count(); left > 0; left--) marks.put(in.text().intern(), in.number());
    return Map.copyOf(marks);
  }

  static void write(ByteWriter out, Event event) {
    out.delta(0, event.version())
        .delta(1, event.time())
        .text(event.type().name())
        .list(event.fromIds(), id -> out.delta(2, id))
        .list(event.toIds(), id -> out.delta(2, id))
        .number(event.size());
    ValueFormat.write(out, event.tenant());
    ValueFormat.write(out, event.fromSizes());
    ValueFormat.write(out, event.toSizes());
  }

  static Event readEvent(ByteReader in) {
    return new Event(
        in.delta(0),
        in.delta(1),
        Event.Type.valueOf(in.text()),
        in.list(() -> in.delta(2)),
        in.list(() -> in.delta(2)),
        in.integer(),
        ValueFormat.readTenant(in),
        readSizes(in),
        readSizes(in));
  }

  public static @Nullable List<Long> readSizes(ByteReader in) {
    return ValueFormat.read(in) instanceof List<?> sizes
        ? sizes.stream().map(Long.class::cast).toList()
        : null;
  }

  static void write(ByteWriter out, Summary summary) {
    out.delta(0, summary.version())
        .delta(1, summary.time())
        .delta(2, summary.nodeCount())
        .delta(2, summary.shownNodes())
        .delta(3, summary.communityCount())
        .real(summary.modularity());
    for (int size : summary.sizes()) out.number(size);
  }

  static Summary readSummary(ByteReader in) {
    return new Summary(
        in.delta(0),
        in.delta(1),
        Math.toIntExact(in.delta(2)),
        Math.toIntExact(in.delta(2)),
        Math.toIntExact(in.delta(3)),
        in.real(),
        IntStream.generate(in::integer).limit(Summary.NONE.sizes().length).toArray());
  }

  static void write(ByteWriter out, Alert alert) {
    out.delta(0, alert.sequence())
        .text(alert.rule())
        .delta(1, alert.version())
        .delta(2, alert.time())
        .number(alert.communityId())
        .number(alert.level());
    ValueFormat.write(out, alert.tenant());
    FigureValues figures = alert.figures();
    out.list(figures.names(), name -> ValueFormat.write(out.text(name), figures.get(name)))
        .number(alert.node());
  }

  static Alert readAlert(ByteReader in) {
    return new Alert(
        in.delta(0),
        in.text(),
        in.delta(1),
        in.delta(2),
        in.number(),
        in.integer(),
        ValueFormat.readTenant(in),
        readFigures(in),
        in.number());
  }

  public static FigureValues readFigures(ByteReader in) {
    FigureValues figures = new FigureValues(new ArrayList<>(), new ArrayList<>());
    for (int left = in.count(); left > 0; left--) {
      figures.names().add(in.text().intern());
      figures.values().add(ValueFormat.read(in));
    }
    return figures;
  }
}
