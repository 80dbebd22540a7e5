package org.labelrank.kernel;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.Write;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.locking.LockAcquisitionTimeoutException;
import org.neo4j.lock.ResourceType;
import org.neo4j.values.storable.Values;

/**
 * A write transaction of the plugin. It stays out of deadlocks, whose victim would usually be a
 * user's transaction: it only tries for its own locks, and gives way at once over those that Neo4j
 * or a trigger takes in its name.
 */
public final class OwnTransaction implements AutoCloseable {
  private static final ThreadLocal<@Nullable OwnTransaction> COMMITTING = new ThreadLocal<>();

  /** Neo4j also counts the time it takes to get a free shared lock, so this cannot be nil. */
  private static final Config BRIEF_WAITS =
      Config.defaults(GraphDatabaseSettings.lock_acquisition_timeout, Duration.ofNanos(200_000));

  private static final int UNUSED_LABEL = Integer.MAX_VALUE;

  private final Transaction tx;
  private final KernelTransactionImplementation kernel;
  private final LongSet nodes = new LongOpenHashSet();
  private final LongSet links = new LongOpenHashSet(0);
  private final List<Consumer<Boolean>> endings = new ArrayList<>();
  private @Nullable Write write;
  private boolean kernelWritesLink = true;
  private boolean labelsLocked;
  private boolean committed;

  public OwnTransaction(GraphDatabaseService db) {
    tx = Transactions.begin(db);
    kernel = Internals.implementation(tx);
    kernel
        .lockClient()
        .initialize(
            kernel.leaseClient(),
            kernel.getTransactionSequenceNumber(),
            kernel.memoryTracker(),
            BRIEF_WAITS);
    loseEveryDeadlock();
  }

  /** Commits the change, unless it returns false. */
  public static boolean run(GraphDatabaseService db, Predicate<OwnTransaction> change) {
    try (OwnTransaction own = new OwnTransaction(db)) {
      if (!change.test(own)) return false;
      own.commit();
      return true;
    }
  }

  /** The same, and false too if another transaction is in its way. */
  public static boolean attempt(GraphDatabaseService db, Predicate<OwnTransaction> change) {
    try {
      return run(db, change);
    } catch (RuntimeException e) {
      if (Fault.of(e) != Fault.LOCK) throw e;
      return false;
    }
  }

  /** The same for a change with a result, which is null in place of false. */
  public static <T> @Nullable T attemptFor(
      GraphDatabaseService db, Function<OwnTransaction, @Nullable T> change) {
    AtomicReference<@Nullable T> result = new AtomicReference<>();
    return attempt(
            db,
            own -> {
              result.set(change.apply(own));
              return result.get() != null;
            })
        ? result.get()
        : null;
  }

  // Of two transactions in a deadlock, Neo4j ends the one that counts fewer locks.
  private void loseEveryDeadlock() {
    try {
      // The lock client goes back to a pool, and Neo4j resets its count only if it held a lock.
      if (!kernel.lockClient().trySharedLock(ResourceType.LABEL, UNUSED_LABEL)) return;
      Field count = kernel.lockClient().getClass().getDeclaredField("activeLockCount");
      count.setAccessible(true);
      if (count.get(kernel.lockClient()) instanceof AtomicLong locks) locks.set(Integer.MIN_VALUE);
    } catch (ReflectiveOperationException | RuntimeException ignored) {
      // Another lock manager: the brief waits still apply.
    }
  }

  /** The one that this thread is committing. Listeners run on the committing thread. */
  static @Nullable OwnTransaction committing() {
    return COMMITTING.get();
  }

  public Transaction tx() {
    return tx;
  }

  boolean wrote(long node) {
    return nodes.contains(node);
  }

  public Node createNode(Label... labels) {
    Node node = tx.createNode(labels);
    nodes.add(Internals.id(node));
    return node;
  }

  boolean wroteLink(long relationship) {
    return links.contains(relationship);
  }

  /** Both nodes must be locked. */
  public Relationship link(Node from, Node to, RelationshipType type) {
    Relationship link = from.createRelationshipTo(to, type);
    links.add(Internals.id(link));
    return link;
  }

  /** False if one of its nodes is locked. */
  public boolean tryDelete(Relationship link) {
    if (!tryLock(Internals.startId(link)) || !tryLock(Internals.endId(link))) return false;
    links.add(Internals.id(link));
    link.delete();
    return true;
  }

  /** Must succeed before the node is written. */
  public boolean tryLock(long node) {
    if (nodes.contains(node)) return true;
    labelsLocked = labelsLocked || tryLockLabels();
    if (!labelsLocked || !kernel.lockClient().tryExclusiveLock(ResourceType.NODE, node))
      return false;
    nodes.add(node);
    return true;
  }

  /**
   * Sets a property of a locked node through the kernel, which still checks the constraints. False
   * if that is left to the public API: it makes new property keys, words the errors, and links in
   * any release.
   */
  public boolean setUnread(long node, String property, Object value) {
    try {
      int key = kernel.tokenRead().propertyKey(property);
      if (key < 0 || !kernelWritesLink) return false;
      if (write == null) write = kernel.dataWrite();
      write.nodeSetProperty(node, key, Values.of(value));
      return true;
    } catch (KernelException e) {
      return false;
    } catch (LinkageError e) {
      kernelWritesLink = false;
      return false;
    }
  }

  /** Must succeed before the node is deleted. */
  public boolean tryLockForDelete(long node) {
    return kernel.lockClient().tryExclusiveLock(ResourceType.NODE_RELATIONSHIP_GROUP_DELETE, node)
        && tryLock(node);
  }

  /** A write share-locks the node's labels, and would wait there for a schema change. */
  private boolean tryLockLabels() {
    try {
      for (int label = kernel.tokenRead().labelCount() - 1; label >= 0; label--) {
        if (!kernel.lockClient().trySharedLock(ResourceType.LABEL, label)) return false;
      }
      return true;
    } catch (LockAcquisitionTimeoutException e) {
      return false;
    }
  }

  /** The action is told whether the transaction was committed. */
  public void whenClosed(Consumer<Boolean> action) {
    endings.add(action);
  }

  private void commit() {
    COMMITTING.set(this);
    try {
      tx.commit();
      committed = true;
    } finally {
      COMMITTING.remove();
    }
  }

  @Override
  public void close() {
    try {
      tx.close();
    } finally {
      endings.forEach(action -> action.accept(committed));
    }
  }
}
