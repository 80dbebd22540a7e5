package org.labelrank.kernel;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.internal.kernel.api.TokenSet;
import org.neo4j.kernel.api.ExecutionContext;
import org.neo4j.kernel.impl.core.NodeEntity;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.Value;

/** A node that answers from the cursor that found it, for as long as that cursor stays on it. */
final class ScannedNode extends NodeEntity {
  private final Source source;
  private final List<Label> labels;

  private ScannedNode(Source source, long id, List<Label> labels) {
    super(source.tx, id);
    this.source = source;
    this.labels = labels;
  }

  @Override
  public Iterable<Label> getLabels() {
    return labels;
  }

  @Override
  public boolean hasProperty(String key) {
    return isCurrent() ? source.value(key) != null : super.hasProperty(key);
  }

  @Override
  public @Nullable Object getProperty(String key, @Nullable Object otherwise) {
    if (!isCurrent()) return super.getProperty(key, otherwise);
    Value value = source.value(key);
    return value == null ? otherwise : value.asObjectCopy();
  }

  private boolean isCurrent() {
    return source.current == Internals.id(this);
  }

  /** One thread's cursors. */
  static final class Source implements AutoCloseable {
    final NodeCursor cursor;
    private final InternalTransaction tx;
    private final ExecutionContext context;
    private final TokenRead tokens;
    private final PropertyCursor properties;

    /** The id of the node that the cursor is at, or -1. */
    private long current = -1;

    // Neighbouring nodes mostly have the same labels.
    private int[] lastTokens = {};
    private List<Label> lastLabels = List.of();

    Source(InternalTransaction tx, ExecutionContext context) {
      this.tx = tx;
      this.context = context;
      tokens = tx.kernelTransaction().tokenRead();
      cursor = context.cursors().allocateNodeCursor(context.cursorContext());
      properties =
          context
              .cursors()
              .allocatePropertyCursor(context.cursorContext(), context.memoryTracker());
    }

    /** Null if it has been deleted. */
    @Nullable Node find(long id) {
      current = -1;
      context.dataRead().singleNode(id, cursor);
      return cursor.next() ? node() : null;
    }

    /** The one that the cursor is at. */
    Node node() {
      TokenSet own = cursor.labels();
      boolean same = own.numberOfTokens() == lastTokens.length;
      for (int i = 0; same && i < lastTokens.length; i++) same = own.token(i) == lastTokens[i];
      if (!same) {
        lastTokens = new int[own.numberOfTokens()];
        Label[] named = new Label[lastTokens.length];
        for (int i = 0; i < named.length; i++) {
          lastTokens[i] = own.token(i);
          named[i] = Label.label(tokens.labelGetName(lastTokens[i]));
        }
        lastLabels = List.of(named);
      }
      current = cursor.nodeReference();
      return new ScannedNode(this, current, lastLabels);
    }

    private @Nullable Value value(String key) {
      int token = tokens.propertyKey(key);
      if (token < 0) return null;
      cursor.properties(properties, PropertySelection.selection(token));
      return properties.next() ? properties.propertyValue() : null;
    }

    @Override
    public void close() {
      current = -1;
      properties.close();
      cursor.close();
    }
  }
}
