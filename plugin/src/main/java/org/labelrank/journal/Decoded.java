package org.labelrank.journal;

import static java.util.Objects.requireNonNull;
import static org.labelrank.engine.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.labelrank.config.Header;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.CommunityTable;
import org.labelrank.write.Ownership;

/**
 * The bytes of a model's nodes, read and checked. Anything unsound is refused with an unchecked
 * exception, and no count in them allocates more than their own length allows.
 *
 * @param parts the checksums of the snapshot and of the segments after it, in order
 */
record Decoded(
    Header header,
    WriteProgress progress,
    Checkpoint checkpoint,
    Ownership ownership,
    List<Integer> parts) {
  /** Leaves room to count on. */
  private static final long MAX_COUNTER = Long.MAX_VALUE - (1L << 60);

  /** {@code parts} has the data of the other nodes, by checksum. */
  static Decoded of(int format, byte[] journal, Map<Integer, byte[]> parts) {
    ByteReader newest = new ByteReader(journal);
    List<Integer> order = format == 1 ? List.of(newest.integer()) : newest.list(newest::integer);
    require(
        order.size() == parts.size() && parts.keySet().equals(new HashSet<>(order)),
        "its nodes do not belong together");
    List<ByteReader> readers =
        new ArrayList<>(
            order.stream().map(part -> new ByteReader(requireNonNull(parts.get(part)))).toList());
    ByteReader snapshot = readers.remove(0);
    Header header = Format.readHeader(snapshot, format);
    int levels = header.definition().levels();
    Checkpoint whole = Format.readCheckpoint(snapshot, format, levels);
    Ownership ownership = new Ownership();
    Format.readOwnership(snapshot, format, ownership);

    List<Checkpoint> partial = new ArrayList<>();
    WriteProgress progress = Format.readProgress(newest, format);
    readers.add(newest);
    for (ByteReader in : readers) {
      while (in.hasMore()) {
        progress = Format.readProgress(in, format);
        partial.add(Format.readCheckpoint(in, format, levels));
        Format.readOwnership(in, format, ownership);
      }
    }
    Checkpoint latest = whole.followedBy(partial);
    Decoded decoded =
        new Decoded(
            header, progress, format < 4 ? latest.withEndsFromEvents() : latest, ownership, order);
    decoded.check();
    return decoded;
  }

  private void check() {
    require(
        checkpoint.nextId() >= 0 && checkpoint.nextId() < MAX_COUNTER,
        "its next id is out of range");
    require(
        checkpoint.summary().version() >= 0 && checkpoint.summary().version() < MAX_COUNTER,
        "its version is out of range");
    require(checkpoint.levels().size() == header.definition().levels(), "it lacks levels");
    LongSet all = new LongOpenHashSet();
    LongSet above = LongSet.of(NO_ID);
    for (Checkpoint.Level level : checkpoint.levels()) {
      require(
          level.summary().version() == checkpoint.summary().version(),
          "its levels differ in version");
      LongSet here = new LongOpenHashSet();
      for (int r = 0; r < level.communities().rows(); r++) {
        CommunityTable.Row row = level.communities().get(r);
        require(
            row.id() != NO_ID && row.id() < checkpoint.nextId() && all.add(row.id()),
            "a community's id is not its own");
        require(
            row.size() > 0
                && row.size() <= BulkLoad.MAX_NODES
                && row.counted() >= 0
                && row.counted() <= row.size(),
            "a community's size is out of range");
        require(above.contains(row.parent()), "a community's parent is unknown");
        here.add(row.id());
      }
      above = here;
    }
    int properties = header.definition().properties().size();
    require(
        ownership
            .keptNodes()
            .longStream()
            .map(ownership::keptOn)
            .allMatch(kept -> kept > 0 && kept < 1 << properties),
        "it keeps values of unknown properties");
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) throw new IllegalArgumentException(otherwise);
  }
}
