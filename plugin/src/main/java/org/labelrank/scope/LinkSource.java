package org.labelrank.scope;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.LinkNode;
import org.labelrank.config.Weighting;
import org.labelrank.kernel.Commit;
import org.labelrank.kernel.Scan;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * One way in which the database holds links. Loads, updates, replays, previews and drawings all
 * read through the sources of a {@link Scope}, so a new way needs only a class and a line in {@link
 * #of}.
 */
public interface LinkSource {
  /** Receives links, wherever their ends are. */
  interface Visitor {
    /**
     * One link.
     *
     * @param carrier has the link's properties, which {@code weighting} reads
     * @param fault why the link must be skipped, or null
     */
    void visit(Entity carrier, long start, long end, Weighting weighting, @Nullable String fault);

    /** A carrier that gives no link. */
    default void barren(Entity carrier) {}
  }

  /**
   * Hears where a commit may have changed links. It runs on the committing thread, and must not
   * read the database.
   */
  interface Places {
    /** The links between these nodes, of which one was {@code deleted} or not. */
    void pair(long start, long end, boolean deleted);

    /** The links that this node stands for, or stood for until now. */
    void linkNode(long node, boolean relabelled);

    /** The node may be a link node, and has gained or lost this neighbour. */
    void linkNodeEnd(long node, long neighbour, LinkNode.Side side, boolean deleted);
  }

  static List<LinkSource> of(Scope scope) {
    LinkSource relationships = new RelationshipLinks(scope.projection());
    return scope.projection().linkNodes().isEmpty()
        ? List.of(relationships)
        : List.of(relationships, new NodeLinks(scope));
  }

  /** Visits the links whose carriers the scan passes. */
  void forAll(Scan scan, Control control, Visitor visitor);

  /** Visits the links that start at the node, end at it, or both. */
  void forNode(Node node, Direction direction, Control control, Visitor visitor);

  /** From the count store, at once. It may count too many. */
  long atMost(Transaction tx);

  /** A commit has created or deleted this relationship. */
  void noteRelationship(String type, long start, long end, boolean deleted, Places places);

  /** Looks for the commit's other changes that matter to these links. */
  void noteChanges(Commit commit, Places places);
}
