package org.labelrank.write;

import static org.labelrank.tracking.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.List;
import org.labelrank.config.Definition;
import org.labelrank.config.Options;
import org.labelrank.read.StoredIds;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;

/**
 * What one node has under a model's properties. Sets of them are bits, in their order.
 *
 * @param labels a hash of the node's labels
 * @param id its community, if that is an id that the model has issued
 * @param odd the properties whose values the model cannot have written
 */
public record Values(int labels, long id, int present, int odd, int[] hashes) {
  /** {@code nextId} is the first id that the model has not issued. */
  public static Values of(Node node, Definition definition, long nextId) {
    List<String> properties = definition.properties();
    long id = NO_ID;
    int present = 0;
    int odd = 0;
    int[] hashes = new int[properties.size()];
    for (int p = 0; p < hashes.length; p++) {
      Object value = node.getProperty(properties.get(p), null);
      if (value == null) continue;
      present |= 1 << p;
      long number = StoredIds.id(value);
      hashes[p] = number != NO_ID ? Long.hashCode(number) : Options.show(value).hashCode();
      boolean issued =
          number != NO_ID && number < nextId && (number >= 0 || definition.seedProperty() != null);
      if (p == 0 && issued) id = number;
      if (p == 0 ? !issued : !(value instanceof long[] || value instanceof double[])) odd |= 1 << p;
    }
    return new Values(labels(node), id, present, odd, hashes);
  }

  public static int labels(Node node) {
    int hash = 0;
    for (Label label : node.getLabels()) hash += HashCommon.murmurHash3(label.name().hashCode());
    return hash;
  }

  /** These properties, the labels and the values in one number: 8, 24 and 32 bits. It is stored. */
  long signature(int properties) {
    int hash = 0;
    for (int p = 0; p < hashes.length; p++) hash = 31 * hash + (properties >> p & 1) * hashes[p];
    return (long) properties << 56 | (labels & 0xFFFFFFL) << 32 | Integer.toUnsignedLong(hash);
  }

  static int properties(long signature) {
    return (int) (signature >>> 56);
  }

  /** Whether a node with this signature, and the same node id, may have become this one. */
  boolean resembles(long earlier) {
    long now = signature(properties(earlier));
    return now >>> 32 == earlier >>> 32 || (int) now == (int) earlier;
  }
}
