package org.labelrank.journal;

import static org.labelrank.engine.CommunityTable.NO_ID;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.engine.Alert;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.CommunityTable;
import org.labelrank.engine.Event;
import org.labelrank.engine.Fates;
import org.labelrank.engine.Figures;
import org.labelrank.engine.Series;
import org.labelrank.engine.Summary;
import org.labelrank.options.Options;
import org.labelrank.write.Ownership;
import org.labelrank.write.SavedMap;

/** Writes the present format, and reads all. A change needs a new number and a migration. */
final class Format {
  private static final List<String> FIGURES_OF_FORMAT_3 =
      List.of("size", "density", "innerLinks", "innerWeight", "conductance");

  private Format() {}

  /** Base64 of the bytes and their CRC-32: text survives every kind of export. */
  static String seal(byte[] bytes) {
    return Base64.getEncoder()
        .encodeToString(
            ByteBuffer.allocate(bytes.length + 4).put(bytes).putInt(checksum(bytes)).array());
  }

  static byte[] unseal(String text) {
    byte[] sealed = Base64.getDecoder().decode(text);
    byte[] bytes = Arrays.copyOf(sealed, Math.max(0, sealed.length - 4));
    if (sealed.length < 4 || ByteBuffer.wrap(sealed).getInt(bytes.length) != checksum(bytes))
      throw new IllegalArgumentException("wrong checksum");
    return bytes;
  }

  static int checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return (int) crc.getValue();
  }

  /** The definition is stored as the map that a user could have given. */
  static void write(ByteWriter out, Header header) {
    ValueFormat.writeMap(out.number(header.createdAt()), header.definition().toMap());
    out.list(header.formerProperties(), out::text);
  }

  static Header readHeader(ByteReader in, int format) {
    long createdAt = in.number();
    return new Header(
        Definition.parse(new Options(ValueFormat.readMap(in, 0), Definition.DETECT_KEYS)),
        createdAt,
        format == 1 ? List.of() : in.list(in::text));
  }

  static void write(ByteWriter out, WriteProgress progress) {
    out.flag(progress.detecting()).flag(progress.overwriting());
  }

  static WriteProgress readProgress(ByteReader in, int format) {
    boolean detecting = in.flag();
    // Earlier formats had two flags for guessing which values outside the scope were the model's.
    for (int unused = format < 4 ? 2 : 0; unused > 0; unused--) in.flag();
    return new WriteProgress(detecting, format == 1 || in.flag());
  }

  static void write(ByteWriter out, Ownership ownership, boolean whole) {
    for (SavedMap map : ownership.maps())
      out.list(
          whole ? map.keys() : map.unsavedKeys(),
          key -> out.number(key).number(map.get(key.longValue())));
  }

  /** Applies what it reads to the ownership. */
  static void readOwnership(ByteReader in, int format, Ownership ownership) {
    if (format == 1) ownership.labelSets.put(Ownership.ANY_LABELS, 0);
    for (SavedMap map : ownership.maps()) {
      for (int left = format == 1 ? 0 : in.count(); left > 0; left--)
        map.put(in.number(), in.number());
    }
    ownership.saved();
  }

  static void write(ByteWriter out, Checkpoint checkpoint) {
    out.number(checkpoint.nextId());
    for (Checkpoint.Level level : checkpoint.levels()) write(out, level);
    out.real(checkpoint.drift().weight()).real(checkpoint.drift().changed());
    out.list(checkpoint.alerts().entries(), alert -> write(out, alert))
        .number(checkpoint.alerts().floor());
    Fates.Ends ends = checkpoint.ends();
    out.numbers(ends.ended()).numbers(ends.into()).number(ends.forgottenBelow());
  }

  private static void write(ByteWriter out, Alert alert) {
    Figures figures = alert.figures();
    out.number(alert.sequence())
        .text(alert.rule())
        .number(alert.version())
        .number(alert.time())
        .number(alert.communityId())
        .number(alert.level());
    ValueFormat.write(out, alert.tenant());
    out.list(figures.names(), name -> ValueFormat.write(out.text(name), figures.get(name)))
        .number(alert.node());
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

  private static Figures readFigures(ByteReader in, int format) {
    if (format < 4)
      return new Figures(
          FIGURES_OF_FORMAT_3,
          Arrays.<@Nullable Number>asList(
              in.number(), in.real(), in.number(), in.real(), in.real()));
    Figures figures = new Figures(new ArrayList<>(), new ArrayList<>());
    for (int left = in.count(); left > 0; left--) {
      figures.names().add(in.text().intern());
      figures.values().add((Number) ValueFormat.read(in));
    }
    return figures;
  }

  private static void write(ByteWriter out, Checkpoint.Level checkpoint) {
    write(out, checkpoint.summary());
    CommunityTable table = checkpoint.communities();
    out.number(table.rows());
    for (int i = 0; i < table.rows(); i++) {
      CommunityTable.Row row = table.get(i);
      out.number(row.id())
          .number(row.created())
          .number(row.changed())
          .number(row.size())
          .number(row.fingerprint())
          .flag(row.announced())
          .number(row.member())
          .number(row.touched() - row.changed())
          .number(row.turnover())
          .number(row.content())
          .flag(row.parent() != NO_ID);
      if (row.parent() != NO_ID) out.number(row.parent());
      ValueFormat.write(out, row.tenant());
      out.number(row.createdAt()).number(row.size() - row.counted());
      writeMarks(out, row.marks());
    }
    out.number(checkpoint.retired().length);
    for (long id : checkpoint.retired()) out.number(id);
    out.list(checkpoint.events().entries(), event -> write(out, event))
        .number(checkpoint.events().floor());
    out.list(checkpoint.history().entries(), summary -> write(out, summary))
        .number(checkpoint.history().floor());
    out.number(checkpoint.nodeMarks().size());
    checkpoint
        .nodeMarks()
        .forEach(
            (node, marks) -> {
              out.number(node).flag(marks != null);
              if (marks != null) writeMarks(out, marks);
            });
  }

  private static void writeMarks(ByteWriter out, Map<String, Long> marks) {
    out.list(marks.entrySet(), mark -> out.text(mark.getKey()).number(mark.getValue()));
  }

  private static Map<String, Long> readMarks(ByteReader in) {
    Map<String, Long> marks = new HashMap<>();
    for (int left = in.count(); left > 0; left--) marks.put(in.text().intern(), in.number());
    return Map.copyOf(marks);
  }

  private static Map<Long, @Nullable Map<String, Long>> readNodeMarks(ByteReader in, int format) {
    Map<Long, @Nullable Map<String, Long>> byNode = new HashMap<>();
    for (int left = format < 4 ? 0 : in.count(); left > 0; left--)
      byNode.put(in.number(), in.flag() ? readMarks(in) : null);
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
        format < 4 ? Fates.Ends.NONE : readEnds(in));
  }

  private static Fates.Ends readEnds(ByteReader in) {
    Fates.Ends ends = new Fates.Ends(in.numbers(), in.numbers(), in.number());
    if (ends.ended().length != ends.into().length)
      throw new IllegalArgumentException("its merged ids do not pair up");
    return ends;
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

  private static void write(ByteWriter out, Event event) {
    out.number(event.version())
        .number(event.time())
        .text(event.type().name())
        .list(event.fromIds(), out::number)
        .list(event.toIds(), out::number)
        .number(event.size());
    ValueFormat.write(out, event.tenant());
    ValueFormat.write(out, event.fromSizes());
    ValueFormat.write(out, event.toSizes());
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
    Map<String, Long> marks = format < 3 ? Map.of() : readMarks(in);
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
    Object tenant = format == 1 ? null : ValueFormat.read(in);
    // A tenant has many rows.
    return tenant instanceof String text ? text.intern() : tenant;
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
    return format >= 4 && ValueFormat.read(in) instanceof List<?> sizes
        ? sizes.stream().map(Long.class::cast).toList()
        : null;
  }

  private static void write(ByteWriter out, Summary summary) {
    out.number(summary.version())
        .number(summary.time())
        .number(summary.nodeCount())
        .number(summary.shownNodes())
        .number(summary.communityCount())
        .real(summary.modularity());
    for (int size : summary.sizes()) out.number(size);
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
}
