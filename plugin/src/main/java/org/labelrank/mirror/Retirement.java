package org.labelrank.mirror;

import static org.labelrank.tracking.CommunityTable.NO_ID;
import static org.labelrank.write.WriteQueue.LOCKED;

import org.labelrank.config.Definition;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Transactions;
import org.labelrank.work.Control;
import org.labelrank.write.WriteQueue;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;

/**
 * Ends community nodes. One that holds anything of a user's stays, retired; any other is deleted.
 */
public record Retirement(String model, boolean withTenants) {
  public static Retirement of(Definition definition) {
    return new Retirement(definition.name(), definition.projection().tenantProperty() != null);
  }

  /** A queue that ends all of the model's nodes in this version. */
  public WriteQueue all(GraphDatabaseService db, long version, Control control) {
    WriteQueue queue = new WriteQueue(db, false, (own, node) -> end(own, node, version, NO_ID));
    Transactions.run(
        db, tx -> Stamp.forAll(tx, model, control, (node, stamp) -> queue.add(Internals.id(node))));
    return queue;
  }

  int end(OwnTransaction own, long nodeId, long version, long successor) {
    // Whoever is writing to the node, or linking to it, holds one of these locks.
    if (!own.tryLockForDelete(nodeId)) return LOCKED;
    Node node = Internals.node(own.tx(), nodeId);
    Stamp stamp = Stamp.of(node, model);
    if (node == null || stamp == null) return 0;
    boolean theirs = false;
    for (Relationship link : node.getRelationships().stream().toList()) {
      if (!Stamp.isKeptBy(link, model)) theirs = true;
      else if (!own.tryDelete(link)) return LOCKED;
    }
    for (Label label : node.getLabels())
      theirs |= !label.name().equals(OwnNames.COMMUNITY) && !label.name().equals(stamp.label());
    for (String key : node.getPropertyKeys())
      theirs |=
          !OwnNames.COMMUNITY_PROPERTIES.contains(key) && !(withTenants && key.equals("tenant"));
    if (!theirs) {
      node.delete();
    } else if (!Stamp.isRetired(node)) {
      node.setProperty("size", 0L);
      node.setProperty("retiredVersion", version);
      if (successor != NO_ID) node.setProperty("successorId", successor);
    }
    return 0;
  }
}
