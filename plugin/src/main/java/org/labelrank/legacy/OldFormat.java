package org.labelrank.legacy;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Alert;
import org.labelrank.api.CommunityTable;
import org.labelrank.api.Ends;
import org.labelrank.api.Event;
import org.labelrank.api.Series;
import org.labelrank.api.Summary;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.engine.Checkpoint;
import org.labelrank.figures.FigureValues;
import org.labelrank.journal.ByteReader;
import org.labelrank.journal.Fields;
import org.labelrank.journal.ValueFormat;
import org.labelrank.journal.WriteProgress;
import org.labelrank.options.Options;
import org.labelrank.write.Ownership;
import org.labelrank.write.SavedMap;

/** Reads the fields of formats 1 to 4. */
final class OldFormat {
  private static final List<String> FIGURES_OF_FORMAT_3 =
      List.of("size", "density", "innerLinks", "innerWeight", "conductance");

  private OldFormat() {}

  static Header readHeader(ByteReader in, int format) {
    long createdAt = in.number();
    Map<String, @Nullable Object> settings = ValueFormat.readMap(in);
    settings.putIfAbsent("changeLimit", 10_000L);
    return new Header(
        Definition.parse(new Options(settings, Definition.DETECT_KEYS)),
        createdAt,
        format == 1 ? List.of() : in.list(in::text));
  }

  static WriteProgress readProgress(ByteReader in, int format) {
    boolean detecting = in.flag();
    // Earlier formats had two flags for guessing which values outside the scope were the model's.
    for (int unused = format < 4 ? 2 : 0; unused > 0; unused--) in.flag();
    return new WriteProgress(detecting, format == 1 || in.flag());
  }

  /** Applies what it reads to the ownership. */
  static void readOwnership(ByteReader in, int format, Ownership ownership) {
    if (format == 1) ownership.labelSets.put(Ownership.ANY_LABELS, 0);
    for (SavedMap map : ownership.maps()) {
      for (int left = format == 1 ? 0 : in.count(); left > 0; left--)
        map.put(in.number(), in.number());
    }
  }

  private static Alert readAlert(ByteReader in, int format) {
    return new Alert(
        in.number(),
        in.text(),
        in.number(),
        in.number(),
        in.number(),
        in.integer(),
        readTenant(in, format),
        readFigures(in, format),
        format < 4 ? Alert.NO_NODE : in.number());
  }

  private static FigureValues readFigures(ByteReader in, int format) {
    if (format < 4)
      return new FigureValues(
          FIGURES_OF_FORMAT_3,
          Arrays.<@Nullable Object>asList(
              in.number(), in.real(), in.number(), in.real(), in.real()));
    return Fields.readFigures(in);
  }

  private static Map<Long, @Nullable Map<String, Long>> readNodeMarks(ByteReader in, int format) {
    Map<Long, @Nullable Map<String, Long>> byNode = new HashMap<>();
    for (int left = format < 4 ? 0 : in.count(); left > 0; left--)
      byNode.put(in.number(), in.flag() ? Fields.readMarks(in) : null);
    return byNode;
  }

  static Checkpoint readCheckpoint(ByteReader in, int format, int levels) {
    if (format == 1) {
      Summary summary = readSummary(in, format);
      return new Checkpoint(in.number(), List.of(readLevel(in, format, summary)));
    }
    return new Checkpoint(
        in.number(),
        Stream.generate(() -> readLevel(in, format, readSummary(in, format)))
            .limit(levels)
            .toList(),
        format < 3 ? Checkpoint.Drift.NONE : new Checkpoint.Drift(in.real(), in.real()),
        format < 3
            ? new Series.Slice<>(List.of(), 0)
            : new Series.Slice<>(in.list(() -> readAlert(in, format)), in.number()),
        format < 4 ? Ends.NONE : Ends.of(in.numbers(), in.numbers(), in.number()));
  }

  private static Checkpoint.Level readLevel(ByteReader in, int format, Summary summary) {
    CommunityTable table = new CommunityTable();
    for (int left = in.count(); left > 0; left--) {
      table.add(readRow(in, format, summary.version()));
    }
    long[] retired = new long[in.count()];
    Arrays.setAll(retired, i -> in.number());
    return new Checkpoint.Level(
        summary,
        table,
        retired,
        new Series.Slice<>(in.list(() -> readEvent(in, format)), in.number()),
        new Series.Slice<>(in.list(() -> readSummary(in, format)), in.number()),
        readNodeMarks(in, format));
  }

  private static CommunityTable.Row readRow(ByteReader in, int format, long version) {
    long id = in.number();
    long created = in.number();
    long changed = in.number();
    int size = in.integer();
    int fingerprint = in.integer();
    boolean announced = in.flag();
    // Format 1 did not follow the links inside, so any version may have touched them.
    if (format == 1)
      return new CommunityTable.Row(
          id,
          NO_ID,
          created,
          0,
          changed,
          version,
          0,
          -1,
          size,
          size,
          fingerprint,
          0,
          announced,
          null,
          Map.of());
    long member = in.number();
    long touched = changed + in.number();
    long turnover = in.number();
    int content = in.integer();
    long parent = in.flag() ? in.number() : NO_ID;
    Object tenant = readTenant(in, format);
    long createdAt = format < 3 ? 0 : in.number();
    int counted = format < 3 ? size : size - in.integer();
    Map<String, Long> marks = format < 3 ? Map.of() : Fields.readMarks(in);
    return new CommunityTable.Row(
        id,
        parent,
        created,
        createdAt,
        changed,
        touched,
        turnover,
        member,
        size,
        counted,
        fingerprint,
        content,
        announced,
        tenant,
        marks);
  }

  private static @Nullable Object readTenant(ByteReader in, int format) {
    return format == 1 ? null : ValueFormat.readTenant(in);
  }

  private static Event readEvent(ByteReader in, int format) {
    return new Event(
        in.number(),
        in.number(),
        Event.Type.valueOf(in.text()),
        in.list(in::number),
        in.list(in::number),
        in.integer(),
        readTenant(in, format),
        readSizes(in, format),
        readSizes(in, format));
  }

  private static @Nullable List<Long> readSizes(ByteReader in, int format) {
    return format < 4 ? null : Fields.readSizes(in);
  }

  private static Summary readSummary(ByteReader in, int format) {
    long version = in.number();
    long time = in.number();
    int nodes = in.integer();
    return new Summary(
        version,
        time,
        nodes,
        format == 1 ? nodes : in.integer(),
        in.integer(),
        in.real(),
        IntStream.generate(in::integer).limit(Summary.NONE.sizes().length).toArray());
  }

  /** Before format 4, only the events told what became of ended ids. */
  static Ends endsToldBy(Stream<Event> events, long nextId) {
    LongList ended = new LongArrayList();
    LongList into = new LongArrayList();
    events
        .filter(event -> event.type() != Event.Type.SPLIT)
        .forEach(
            event -> {
              for (long id : event.fromIds()) {
                if (event.toIds().contains(id)) continue;
                ended.add(id);
                into.add(event.toIds().isEmpty() ? NO_ID : event.toIds().get(0).longValue());
              }
            });
    return Ends.of(ended.toLongArray(), into.toLongArray(), nextId);
  }
}
