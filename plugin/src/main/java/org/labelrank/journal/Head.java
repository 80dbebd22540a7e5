package org.labelrank.journal;

import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Options;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * What a model's own node holds. Only a checkpoint or a change of settings rewrites it.
 *
 * @param node or {@link #NO_NODE}
 * @param stamp see {@link NodeData}
 * @param checkpoint the position after which the latest checkpoint starts
 * @param length how many bytes that checkpoint has
 * @param hasRoster whether the journal tells where each node stands. In a copy of the database it
 *     does not, since its node ids mean other nodes
 */
public record Head(
    Header header,
    long format,
    long node,
    String stamp,
    long checkpoint,
    long length,
    boolean hasRoster) {
  public static final long NO_NODE = -1;

  /** A node with this stamp stands for a model that is half created, or half deleted. */
  private static final String UNFINISHED = NodeData.seal(new byte[1]);

  /** Of a model that has no checkpoint in the database. */
  static Head unfinished(Header header, long node) {
    return new Head(header, ModelNodes.FORMAT, node, UNFINISHED, 0, 0, false);
  }

  static void markUnfinished(Node node) {
    node.setProperty(OwnNames.FORMAT, ModelNodes.FORMAT);
    node.setProperty(OwnNames.DATA, UNFINISHED);
  }

  public static boolean isUnfinished(Node node) {
    return NodeData.text(node, OwnNames.DATA).equals(UNFINISHED);
  }

  boolean isUnfinished() {
    return stamp.equals(UNFINISHED);
  }

  /** Element ids name the database. Where the model's differs, so do those of all nodes. */
  public static int home(Node node) {
    return node.getElementId().hashCode();
  }

  public static Head read(Node node) {
    NodeData data = NodeData.read(node);
    long checkpoint = data.front().number();
    long length = data.front().number();
    boolean hasRoster = data.front().flag();
    boolean atHome = data.front().integer() == home(node);
    ByteReader in = new ByteReader(data.body(node));
    long createdAt = in.number();
    Definition definition =
        Definition.parse(new Options(ValueFormat.readMap(in), Definition.DETECT_KEYS));
    return new Head(
        new Header(definition, createdAt, in.list(in::text)),
        ModelNodes.FORMAT,
        Internals.id(node),
        data.stamp(),
        checkpoint,
        length,
        hasRoster && atHome);
  }

  /** The definition is stored as the map that a user could have given. */
  static Head write(Node node, Header header, long checkpoint, long length, boolean hasRoster) {
    for (String key : node.getPropertyKeys()) {
      if (key.startsWith(OwnNames.BODY) || key.equals(OwnNames.LOG)) node.removeProperty(key);
    }
    ByteWriter body = new ByteWriter().number(header.createdAt());
    ValueFormat.writeMap(body, header.definition().toMap());
    body.list(header.formerProperties(), body::text);
    node.setProperty(OwnNames.FORMAT, ModelNodes.FORMAT);
    String stamp =
        NodeData.write(
            node,
            new ByteWriter().number(checkpoint).number(length).flag(hasRoster).number(home(node)),
            body.bytes());
    return new Head(
        header, ModelNodes.FORMAT, Internals.id(node), stamp, checkpoint, length, hasRoster);
  }

  String name() {
    return header.definition().name();
  }

  boolean isOld() {
    return format < ModelNodes.FORMAT;
  }

  Head withoutRoster() {
    return new Head(header, format, node, stamp, checkpoint, length, false);
  }

  /** Null unless the node still holds this. */
  @Nullable Node find(Transaction tx) {
    try {
      Node found = ModelNodes.find(tx, node, ModelNodes.MODEL, name());
      return found != null
              && ModelNodes.format(found) == format
              && NodeData.text(found, OwnNames.DATA).equals(stamp)
          ? found
          : null;
    } catch (NotFoundException e) {
      return null;
    }
  }

  /** The node, which must still hold this. */
  Node verified(Transaction tx) {
    Node found = find(tx);
    if (found == null) throw new Superseded();
    return found;
  }
}
