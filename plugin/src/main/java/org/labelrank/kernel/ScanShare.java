package org.labelrank.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.labelrank.work.Control;
import org.neo4j.common.EntityType;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.Cursor;
import org.neo4j.internal.kernel.api.InternalIndexState;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.NodeLabelIndexCursor;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.internal.kernel.api.RelationshipTypeIndexCursor;
import org.neo4j.internal.kernel.api.TokenPredicate;
import org.neo4j.internal.kernel.api.TokenReadSession;
import org.neo4j.internal.schema.IndexDescriptor;
import org.neo4j.kernel.api.ExecutionContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.Statement;
import org.neo4j.kernel.impl.core.TransactionalEntityFactory;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/**
 * One thread's share of a {@link SharedScan}. Its entities read from the scan's own cursor, which
 * spares a search for each label and property. In a release where these kernel calls do not link,
 * it falls back to the public API.
 */
final class ScanShare implements Scan {
  /** Makes a relationship from a cursor, whose type later releases have renamed. */
  private static final @Nullable MethodHandle RELATIONSHIP_AT = relationshipAt();

  private final SharedScan shared;
  private final InternalTransaction tx;
  private final KernelTransaction kernel;

  /** Whether the running scan has passed an entity on, and so cannot begin again. */
  private boolean begun;

  ScanShare(SharedScan shared, Transaction tx) {
    this.shared = shared;
    this.tx = (InternalTransaction) tx;
    kernel = this.tx.kernelTransaction();
  }

  @Override
  public void nodes(@Nullable String label, Control control, Consumer<Node> action) {
    int token = label == null ? 0 : kernel.tokenRead().nodeLabel(label);
    Runnable whole = () -> Scan.whole(tx).nodes(label, control, action);
    if (label == null) {
      SharedScan.Partitions<NodeCursor> scan =
          shared.partitions(
              "nodes", count -> kernel.dataRead().allNodesScan(count, kernel.cursorContext()));
      readOr(
          whole,
          scan,
          context -> {
            try (ScannedNode.Source source = new ScannedNode.Source(tx, context)) {
              read(scan, source.cursor, context, control, source::node, action);
            }
          });
      return;
    }
    SharedScan.Partitions<NodeLabelIndexCursor> scan =
        shared.partitions(
            "label " + label,
            count -> {
              TokenReadSession index = token < 0 ? null : tokenIndex(EntityType.NODE);
              return index == null
                  ? null
                  : kernel
                      .dataRead()
                      .nodeLabelScan(
                          index, count, kernel.cursorContext(), new TokenPredicate(token));
            });
    readOr(
        whole,
        scan,
        context -> {
          try (ScannedNode.Source source = new ScannedNode.Source(tx, context);
              NodeLabelIndexCursor cursor =
                  context.cursors().allocateNodeLabelIndexCursor(context.cursorContext())) {
            read(scan, cursor, context, control, () -> source.find(cursor.nodeReference()), action);
          }
        });
  }

  @Override
  public void relationships(@Nullable String type, Control control, Consumer<Relationship> action) {
    int token = type == null ? 0 : kernel.tokenRead().relationshipType(type);
    Runnable whole = () -> Scan.whole(tx).relationships(type, control, action);
    if (type == null) {
      SharedScan.Partitions<RelationshipScanCursor> scan =
          shared.partitions(
              "relationships",
              count -> kernel.dataRead().allRelationshipsScan(count, kernel.cursorContext()));
      readOr(
          whole,
          scan,
          context -> {
            try (RelationshipScanCursor cursor =
                context.cursors().allocateRelationshipScanCursor(context.cursorContext())) {
              read(scan, cursor, context, control, () -> relationship(cursor), action);
            }
          });
      return;
    }
    SharedScan.Partitions<RelationshipTypeIndexCursor> scan =
        shared.partitions(
            "type " + type,
            count -> {
              TokenReadSession index = token < 0 ? null : tokenIndex(EntityType.RELATIONSHIP);
              return index == null
                  ? null
                  : kernel
                      .dataRead()
                      .relationshipTypeScan(
                          index, count, kernel.cursorContext(), new TokenPredicate(token));
            });
    readOr(
        whole,
        scan,
        context -> {
          try (RelationshipTypeIndexCursor cursor =
              context.cursors().allocateRelationshipTypeIndexCursor(context.cursorContext())) {
            read(
                scan,
                cursor,
                context,
                control,
                () -> cursor.readFromStore() ? relationship(cursor) : null,
                action);
          }
        });
  }

  private void readOr(
      Runnable whole, SharedScan.Partitions<?> scan, Consumer<ExecutionContext> partitions) {
    begun = false;
    try {
      if (scan.exist()) {
        inAContext(partitions);
        return;
      }
    } catch (LinkageError e) {
      if (begun) throw e;
    }
    if (scan.takeWhole()) whole.run();
  }

  private void inAContext(Consumer<ExecutionContext> work) {
    try (Statement ignored = kernel.acquireStatement();
        ExecutionContext context = kernel.createExecutionContext()) {
      try {
        work.accept(context);
      } finally {
        context.complete();
      }
    }
  }

  /** {@code current} gives the entity that the cursor is at, or null if it has been deleted. */
  private <C extends Cursor, T> void read(
      SharedScan.Partitions<C> scan,
      C cursor,
      ExecutionContext context,
      Control control,
      Supplier<@Nullable T> current,
      Consumer<T> action) {
    while (scan.take(cursor, context)) {
      for (int seen = 0; cursor.next(); seen++) {
        if (seen % 4096 == 0) control.check();
        T entity = current.get();
        if (entity == null) continue;
        begun = true;
        Scans.visit(entity, action);
      }
    }
  }

  /** Null if the database has no such index online. */
  private @Nullable TokenReadSession tokenIndex(EntityType entities) throws KernelException {
    for (Iterator<IndexDescriptor> all = kernel.schemaRead().indexesGetAll(); all.hasNext(); ) {
      IndexDescriptor index = all.next();
      if (index.isTokenIndex()
          && index.schema().entityType() == entities
          && kernel.schemaRead().indexGetState(index) == InternalIndexState.ONLINE)
        return kernel.dataRead().tokenReadSession(index);
    }
    return null;
  }

  private Relationship relationship(Cursor cursor) {
    if (RELATIONSHIP_AT == null) throw new NoSuchMethodError("newRelationshipEntity");
    try {
      return (Relationship) RELATIONSHIP_AT.invokeExact((TransactionalEntityFactory) tx, cursor);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  private static @Nullable MethodHandle relationshipAt() {
    try {
      for (Method method : TransactionalEntityFactory.class.getMethods()) {
        if (method.getName().equals("newRelationshipEntity")
            && method.getParameterTypes()[0].isAssignableFrom(RelationshipScanCursor.class))
          return MethodHandles.publicLookup()
              .unreflect(method)
              .asType(
                  MethodType.methodType(
                      Relationship.class, TransactionalEntityFactory.class, Cursor.class));
      }
      return null;
    } catch (IllegalAccessException e) {
      return null;
    }
  }
}
