package org.labelrank.kernel;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/** The entities that one thread reads: all of them, or its share of a {@link SharedScan}. */
public interface Scan {
  /** Those with the label. Null stands for any. */
  void nodes(@Nullable String label, Control control, Consumer<Node> action);

  /** Those of the type. Null stands for any. */
  void relationships(@Nullable String type, Control control, Consumer<Relationship> action);

  /** All that the transaction sees, through the public API. */
  static Scan whole(Transaction tx) {
    return new Scan() {
      @Override
      public void nodes(@Nullable String label, Control control, Consumer<Node> action) {
        if (label == null) Scans.scan(tx.getAllNodes(), control, action);
        else Scans.scan(tx.findNodes(Label.label(label)), control, action);
      }

      @Override
      public void relationships(
          @Nullable String type, Control control, Consumer<Relationship> action) {
        if (type == null) Scans.scan(tx.getAllRelationships(), control, action);
        else Scans.scan(tx.findRelationships(RelationshipType.withName(type)), control, action);
      }
    };
  }
}
