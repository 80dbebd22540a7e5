package org.labelrank.kernel;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Collection;
import java.util.function.IntPredicate;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.storageengine.api.txstate.NodeState;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import org.neo4j.storageengine.api.txstate.RelationshipState;
import org.neo4j.token.TokenHolders;
import org.neo4j.token.api.TokenNotFoundException;

/**
 * What a transaction changed. Neo4j lists labels and properties for listeners before any trigger
 * has run, so these are read from the transaction itself.
 */
public final class Commit {
  /** Receives a relationship. */
  public interface Link {
    void accept(String type, long start, long end);
  }

  private final long began = System.nanoTime();
  private final @Nullable OwnTransaction own = OwnTransaction.committing();
  private final TransactionData data;
  private final ReadableTransactionState state;
  private final TokenHolders tokens;

  /**
   * A database's names by number. Finding them takes a search, which each commit should be spared.
   */
  public static final class Tokens {
    private final TokenHolders holders;

    public Tokens(GraphDatabaseService db) {
      holders = Internals.part(db, TokenHolders.class);
    }
  }

  /** Made before the commit, and read after it. */
  public Commit(TransactionData data, Transaction tx, Tokens tokens) {
    this.data = data;
    state = Internals.implementation(tx).txState();
    this.tokens = tokens.holders;
  }

  public long beganNanos() {
    return began;
  }

  public TransactionData data() {
    return data;
  }

  public boolean isOwn() {
    return own != null;
  }

  /** Whether the plugin itself wrote the node. */
  public boolean isOwn(long node) {
    return own != null && own.wrote(node);
  }

  public boolean isOwn(Relationship relationship) {
    return own != null && own.wroteLink(Internals.id(relationship));
  }

  public void forNodesThatGainedLabel(String label, LongConsumer action) {
    int token = tokens.labelTokens().getIdByName(label);
    if (token >= 0) state.nodesWithLabelChanged(token).getAdded().each(action::accept);
  }

  public void forNodesThatChangedLabel(String label, LongConsumer action) {
    int token = tokens.labelTokens().getIdByName(label);
    forNodesThatGainedLabel(label, action);
    if (token >= 0) state.nodesWithLabelChanged(token).getRemoved().each(action::accept);
  }

  public void forNodesThatChanged(Collection<String> properties, LongConsumer action) {
    int[] keys = keys(properties);
    if (keys.length == 0) return;
    for (NodeState node : state.modifiedNodes()) {
      if (node.hasPropertyChanges()
          && any(keys, key -> node.isPropertyAdded(key) || node.isPropertyChangedOrRemoved(key)))
        action.accept(node.getId());
    }
  }

  public void forRelationshipsThatChanged(Collection<String> properties, Link action) {
    int[] keys = keys(properties);
    if (keys.length == 0) return;
    for (RelationshipState link : state.modifiedRelationships()) {
      if (link.hasPropertyChanges()
          && any(keys, key -> link.isPropertyAdded(key) || link.isPropertyChangedOrRemoved(key)))
        action.accept(type(link), link.getStartNodeId(), link.getEndNodeId());
    }
  }

  private String type(RelationshipState link) {
    try {
      return tokens.relationshipTypeTokens().getTokenById(link.getType()).name();
    } catch (TokenNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private int[] keys(Collection<String> properties) {
    IntList keys = new IntArrayList(properties.size());
    for (String property : properties) {
      int key = tokens.propertyKeyTokens().getIdByName(property);
      if (key >= 0) keys.add(key);
    }
    return keys.toIntArray();
  }

  private static boolean any(int[] keys, IntPredicate test) {
    for (int key : keys) {
      if (test.test(key)) return true;
    }
    return false;
  }
}
