package org.labelrank.kernel;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Refusal;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.KernelTransactionHandle;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.api.KernelTransactions;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.lock.ActiveLock;
import org.neo4j.lock.LockType;
import org.neo4j.lock.ResourceType;
import org.neo4j.memory.EmptyMemoryTracker;
import org.neo4j.storageengine.api.StoreId;
import org.neo4j.storageengine.api.StoreIdProvider;
import org.neo4j.storageengine.api.TransactionIdStore;
import org.neo4j.token.api.TokenConstants;
import org.neo4j.values.ElementIdMapper;

/**
 * Ids, counts and other small calls. Each has the same signature in 5.26 and 2026, or goes through
 * reflection.
 */
@SuppressWarnings({"removal", "deprecation"})
public final class Internals {
  /** Later releases have renamed it. */
  private static final Method LAST_CLOSED =
      Stream.of(
              "getLastClosedTransactionId",
              "getHighestGapFreeClosedTransactionId",
              "getLastCommittedTransactionId")
          .flatMap(
              name ->
                  Arrays.stream(TransactionIdStore.class.getMethods())
                      .filter(method -> method.getName().equals(name)))
          .findFirst()
          .orElseThrow();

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

  /** The relationship, or null if the transaction sees none with this id. */
  public static @Nullable Relationship relationship(Transaction tx, long id) {
    try {
      return tx.getRelationshipById(id);
    } catch (NotFoundException e) {
      return null;
    }
  }

  public static String elementId(GraphDatabaseService db, long node) {
    return part(db, ElementIdMapper.class).nodeElementId(node);
  }

  /** The node id in an element id of this database, whether or not a node has it; or -1. */
  public static long nodeId(GraphDatabaseService db, String elementId) {
    try {
      return part(db, ElementIdMapper.class).nodeId(elementId);
    } catch (RuntimeException e) {
      return -1;
    }
  }

  /** Tells databases apart, also those of several servers in one JVM. */
  public static Object identity(GraphDatabaseService db) {
    return ((GraphDatabaseAPI) db).databaseLayout().databaseDirectory();
  }

  /** Tells stores apart. A backup or a dump keeps it, and a bulk import makes another. */
  public static long storeId(GraphDatabaseService db) {
    StoreId id = part(db, StoreIdProvider.class).getStoreId();
    return 31 * id.getCreationTime() + id.getRandom();
  }

  /**
   * Grows with each commit, also with one that came by replication: when it is logged, and again
   * once the store has it.
   */
  public static long lastCommit(GraphDatabaseService db) {
    TransactionIdStore ids = part(db, TransactionIdStore.class);
    try {
      return (Long) LAST_CLOSED.invoke(ids) + ids.getLastCommittedTransactionId();
    } catch (ReflectiveOperationException e) {
      throw new Refusal("LabelRank does not support this Neo4j release: " + e);
    }
  }

  /** Tells whether any of the transactions that are committing now still is. */
  public static BooleanSupplier commitsInFlight(GraphDatabaseService db) {
    List<KernelTransactionHandle> committing =
        part(db, KernelTransactions.class).executingTransactions().stream()
            .filter(KernelTransactionHandle::isCommitting)
            .toList();
    return () -> committing.stream().anyMatch(KernelTransactionHandle::isCommitting);
  }

  /** Whether dbms.security.procedures.allowlist lets the procedure load. */
  public static boolean isAllowed(GraphDatabaseService db, String procedure) {
    return part(db, Config.class).get(GraphDatabaseSettings.procedure_allowlist).stream()
        .anyMatch(glob -> procedure.matches(Pattern.quote(glob.strip()).replace("*", "\\E.*\\Q")));
  }

  static <T> T part(GraphDatabaseService db, Class<T> type) {
    return ((GraphDatabaseAPI) db).getDependencyResolver().resolveDependency(type);
  }

  /** Whether the transaction has uncommitted changes, or holds a lock as if it had. */
  public static boolean hasWritten(Transaction tx) {
    KernelTransactionImplementation kernel = implementation(tx);
    return kernel.hasTxStateWithChanges()
        || locks(kernel).stream()
            .anyMatch(lock -> ((ActiveLock) lock).lockType() == LockType.EXCLUSIVE);
  }

  /** Whether another transaction holds the node for a write. It neither waits nor keeps a lock. */
  public static boolean isLocked(Transaction tx, long node) {
    if (!implementation(tx).lockClient().trySharedLock(ResourceType.NODE, node)) return true;
    implementation(tx).lockClient().releaseShared(ResourceType.NODE, node);
    return false;
  }

  /** Whether any entity has ever had this property. */
  public static boolean isPropertyKey(Transaction tx, String name) {
    return kernel(tx).tokenRead().propertyKey(name) != TokenConstants.NO_TOKEN;
  }

  /** From the count store, within the transaction's privileges; null counts all. */
  public static long countNodes(Transaction tx, @Nullable String label) {
    KernelTransaction kernel = kernel(tx);
    int id = label == null ? TokenConstants.ANY_LABEL : kernel.tokenRead().nodeLabel(label);
    return label != null && id == TokenConstants.NO_TOKEN ? 0 : kernel.dataRead().countsForNode(id);
  }

  /** As {@link #countNodes}, by the start node's label and the type. */
  public static long countRelationships(
      Transaction tx, @Nullable String label, @Nullable String type) {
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

  static KernelTransactionImplementation implementation(Transaction tx) {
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
