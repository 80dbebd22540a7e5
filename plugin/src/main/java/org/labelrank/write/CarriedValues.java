package org.labelrank.write;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Columns;
import org.labelrank.config.Definition;
import org.labelrank.options.Options;
import org.labelrank.read.StoredIds;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;

/**
 * What one node has under a model's properties. Sets of them are bits, in their order.
 *
 * @param labels a hash of the node's labels
 * @param id its community, if that is an id that the model has issued
 * @param groupId the same for its group
 * @param odd the properties whose values the model cannot have written
 */
public record CarriedValues(int labels, long id, long groupId, int present, int odd, int[] hashes) {
  /** {@code nextId} is the first id that the model has not issued. */
  public static CarriedValues of(Node node, Definition definition, long nextId) {
    return of(node, node.getLabels(), definition, nextId);
  }

  public static CarriedValues of(
      Node node, Iterable<Label> labels, Definition definition, long nextId) {
    Columns columns = definition.columns();
    long id = NO_ID;
    long groupId = NO_ID;
    int present = 0;
    int odd = 0;
    int[] hashes = new int[columns.names().size()];
    for (int p = 0; p < hashes.length; p++) {
      Object value = node.getProperty(columns.names().get(p), null);
      if (value == null) continue;
      present |= 1 << p;
      hashes[p] = hash(value);
      long number = StoredIds.id(value);
      boolean issued =
          number != NO_ID && number < nextId && (number >= 0 || definition.seedProperty().isSet());
      Columns.Kind kind = columns.kinds().get(p);
      if (issued && kind == Columns.Kind.COMMUNITY) id = number;
      if (issued && kind == Columns.Kind.GROUP) groupId = number;
      if (kind.isId() ? !issued : !isList(value)) odd |= 1 << p;
    }
    return new CarriedValues(hashOf(labels), id, groupId, present, odd, hashes);
  }

  /** Whether a model may have written it, under some property. */
  public static boolean looksWritten(@Nullable Object value, long nextId) {
    return isList(value) || (StoredIds.id(value) != NO_ID && StoredIds.id(value) < nextId);
  }

  private static boolean isList(@Nullable Object value) {
    return value instanceof long[] || value instanceof double[];
  }

  public static int hash(@Nullable Object value) {
    if (value == null) return 0;
    if (value instanceof long[] ids) return Arrays.hashCode(ids);
    return StoredIds.id(value) != NO_ID
        ? Long.hashCode(StoredIds.id(value)) + 1
        : Options.show(value).hashCode();
  }

  public static int hashOf(Iterable<Label> labels) {
    int hash = 0;
    for (Label label : labels) hash += HashCommon.murmurHash3(label.name().hashCode());
    return hash;
  }

  /** These properties, the labels and the values in one number: 8, 24 and 32 bits. It is stored. */
  public long signature(int properties) {
    int hash = 0;
    for (int p = 0; p < hashes.length; p++) hash = 31 * hash + (properties >> p & 1) * hashes[p];
    return (long) properties << 56 | (labels & 0xFFFFFFL) << 32 | Integer.toUnsignedLong(hash);
  }

  public static int properties(long signature) {
    return (int) (signature >>> 56);
  }

  /** Whether a node with this signature, and the same node id, may have become this one. */
  public boolean resembles(long earlier) {
    long now = signature(properties(earlier));
    return now >>> 32 == earlier >>> 32 || (int) now == (int) earlier;
  }
}
