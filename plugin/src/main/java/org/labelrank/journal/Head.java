package org.labelrank.journal;

import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Options;
import org.labelrank.values.Moment;
import org.neo4j.graphdb.GraphDatabaseService;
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
 * @param listsNodes whether the journal tells where each node stood
 * @param atHome whether its node ids still mean those nodes, which in a copy of the database they
 *     do not
 */
public record Head(
    Header header,
    long format,
    long node,
    String stamp,
    long checkpoint,
    long length,
    boolean listsNodes,
    boolean atHome) {
  public static final long NO_NODE = -1;

  /** A node with this stamp stands for a model that is half created, or half deleted. */
  private static final String UNFINISHED = NodeData.seal(new byte[1]);

  /** How many numbers stand before the header. */
  private static final int FRONT_FIELDS = 4;

  /** Of a model that has no checkpoint in the database. */
  static Head unfinished(Header header, long node) {
    return new Head(header, ModelNodes.FORMAT, node, UNFINISHED, 0, 0, false, false);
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

  /** Element ids name the database. A bulk import can keep the model's, but makes another store. */
  private static int home(GraphDatabaseService db, Node node) {
    return 31 * node.getElementId().hashCode() + Long.hashCode(Internals.storeId(db));
  }

  public static Head read(GraphDatabaseService db, Node node) {
    NodeData data = NodeData.read(node);
    long checkpoint = data.front().number();
    long length = data.front().number();
    boolean listsNodes = data.front().flag();
    boolean atHome = data.front().integer() == home(db, node);
    return new Head(
        header(data, node),
        ModelNodes.FORMAT,
        Internals.id(node),
        data.stamp(),
        checkpoint,
        length,
        listsNodes,
        atHome);
  }

  public static Header readHeader(Node node) {
    NodeData data = NodeData.read(node);
    for (int field = 0; field < FRONT_FIELDS; field++) data.front().number();
    return header(data, node);
  }

  private static Header header(NodeData data, Node node) {
    ByteReader in = new ByteReader(data.body(node));
    long createdAt = in.number();
    Definition definition =
        Definition.parse(new Options(ValueFormat.readMap(in), Definition.DETECT_KEYS));
    return new Header(
        definition, createdAt, in.list(in::text), new Moment(in.number(), in.number()));
  }

  /** The definition is stored as the map that a user could have given. */
  static Head write(
      GraphDatabaseService db,
      Node node,
      Header header,
      long checkpoint,
      long length,
      boolean listsNodes) {
    for (String key : node.getPropertyKeys()) {
      if (key.startsWith(OwnNames.BODY) || key.equals(OwnNames.LOG)) node.removeProperty(key);
    }
    ByteWriter body = new ByteWriter().number(header.createdAt());
    ValueFormat.writeMap(body, header.definition().toMap());
    body.list(header.formerProperties(), body::text)
        .number(header.since().version())
        .number(header.since().time());
    node.setProperty(OwnNames.FORMAT, ModelNodes.FORMAT);
    String stamp =
        NodeData.write(
            node,
            new ByteWriter()
                .number(checkpoint)
                .number(length)
                .flag(listsNodes)
                .number(home(db, node)),
            body.bytes());
    return new Head(
        header, ModelNodes.FORMAT, Internals.id(node), stamp, checkpoint, length, listsNodes, true);
  }

  String name() {
    return header.definition().name();
  }

  boolean isOld() {
    return format < ModelNodes.FORMAT;
  }

  /** Whether the journal tells where each node of this database stands. */
  public boolean hasRoster() {
    return listsNodes && atHome;
  }

  Head copied() {
    return new Head(header, format, node, stamp, checkpoint, length, listsNodes, false);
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
