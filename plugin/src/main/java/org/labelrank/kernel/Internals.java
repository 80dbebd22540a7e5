package org.labelrank.store;

import java.lang.reflect.Method;
import java.util.Collection;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Refusal;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.lock.ActiveLock;
import org.neo4j.lock.LockType;
import org.neo4j.lock.ResourceType;
import org.neo4j.memory.EmptyMemoryTracker;
import org.neo4j.token.api.TokenConstants;

/**
 * Every call to a Neo4j API that is internal or deprecated, apart from the extension's own entry
 * point. Each has the same signature in 5.26 and 2026, or goes through reflection.
 */
@SuppressWarnings({"removal", "deprecation"})
public final class Internals {
  private Internals() {}

  /** Numeric ids, because element ids would cost a string for each node. */
  public static long id(Entity entity) {
    return entity.getId();
  }

  public static long startId(Relationship relationship) {
    return relationship.getStartNodeId();
  }

  public static long endId(Relationship relationship) {
    return relationship.getEndNodeId();
  }

  /** The node, or null if the transaction sees none with this id. */
  public static @Nullable Node node(Transaction tx, long id) {
    try {
      return tx.getNodeById(id);
    } catch (NotFoundException e) {
      return null;
    }
  }

  /** Tells databases apart, also those of several servers in one JVM. */
  public static Object identity(GraphDatabaseService db) {
    return ((GraphDatabaseAPI) db).databaseLayout().databaseDirectory();
  }

  /** Whether the transaction has uncommitted changes, or holds a lock as if it had. */
  public static boolean hasWritten(Transaction tx) {
    KernelTransactionImplementation kernel = implementation(tx);
    return kernel.hasTxStateWithChanges()
        || locks(kernel).stream()
            .anyMatch(lock -> ((ActiveLock) lock).lockType() == LockType.EXCLUSIVE);
  }

  /** False on a read-only database, and on a cluster member that is not its leader. */
  public static boolean isWritable(GraphDatabaseService db) {
    try (Transaction tx = db.beginTx()) {
      // Checks the lease and the read-only switch, as a first write would.
      implementation(tx).txState();
      return true;
    } catch (RuntimeException e) {
      if (e instanceof Status.HasStatus || e.getCause() instanceof Status.HasStatus) return false;
      throw e;
    }
  }

  /** Takes the node's write lock if that needs no wait. */
  static boolean tryLock(Transaction tx, long node) {
    return implementation(tx).lockClient().tryExclusiveLock(ResourceType.NODE, node);
  }

  /** Takes the further lock that deleting the node needs, if that needs no wait. */
  static boolean tryLockForDelete(Transaction tx, long node) {
    return implementation(tx)
        .lockClient()
        .tryExclusiveLock(ResourceType.NODE_RELATIONSHIP_GROUP_DELETE, node);
  }

  /** A write share-locks the node's labels, and would wait there for a schema change. */
  static boolean tryLockLabels(Transaction tx) {
    KernelTransactionImplementation kernel = implementation(tx);
    for (int label = kernel.tokenRead().labelCount() - 1; label >= 0; label--) {
      if (!kernel.lockClient().trySharedLock(ResourceType.LABEL, label)) return false;
    }
    return true;
  }

  /** From the count store, within the transaction's privileges; null counts all. */
  static long countNodes(Transaction tx, @Nullable String label) {
    KernelTransaction kernel = kernel(tx);
    int id = label == null ? TokenConstants.ANY_LABEL : kernel.tokenRead().nodeLabel(label);
    return label != null && id == TokenConstants.NO_TOKEN ? 0 : kernel.dataRead().countsForNode(id);
  }

  /** As {@link #countNodes}, by the start node's label and the type. */
  static long countRelationships(Transaction tx, @Nullable String label, @Nullable String type) {
    KernelTransaction kernel = kernel(tx);
    int labelId = label == null ? TokenConstants.ANY_LABEL : kernel.tokenRead().nodeLabel(label);
    int typeId =
        type == null
            ? TokenConstants.ANY_RELATIONSHIP_TYPE
            : kernel.tokenRead().relationshipType(type);
    boolean unknown =
        (label != null && labelId == TokenConstants.NO_TOKEN)
            || (type != null && typeId == TokenConstants.NO_TOKEN);
    return unknown
        ? 0
        : kernel.dataRead().countsForRelationship(labelId, typeId, TokenConstants.ANY_LABEL);
  }

  private static KernelTransactionImplementation implementation(Transaction tx) {
    return (KernelTransactionImplementation) kernel(tx);
  }

  private static KernelTransaction kernel(Transaction tx) {
    return ((InternalTransaction) tx).kernelTransaction();
  }

  // Later releases added a memory tracker as a parameter.
  private static Collection<?> locks(KernelTransactionImplementation kernel) {
    try {
      for (Method method : KernelTransactionImplementation.class.getMethods()) {
        if (!method.getName().equals("activeLocks")) continue;
        return (Collection<?>)
            (method.getParameterCount() == 0
                ? method.invoke(kernel)
                : method.invoke(kernel, EmptyMemoryTracker.INSTANCE));
      }
      throw new NoSuchMethodException("activeLocks");
    } catch (ReflectiveOperationException e) {
      throw new Refusal("LabelRank does not support this Neo4j release: " + e);
    }
  }
}
