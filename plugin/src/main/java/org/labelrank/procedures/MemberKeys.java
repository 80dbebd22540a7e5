package org.labelrank.procedures;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.live.TenantGate;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.values.Key;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/** Translates between a model's nodes and their keys, for one caller. It needs no lock. */
record MemberKeys(View view, Definition definition, Transaction tx) {

  /** The value of the node's key. Null if it has none, or another node holds it. */
  @Nullable Object of(@Nullable Node node) {
    Key key = node == null ? null : read(node);
    long holder = key == null ? View.NOBODY : view.nodeOf(key.identity());
    return node == null || key == null || (holder != View.NOBODY && holder != Internals.id(node))
        ? null
        : key.value();
  }

  /** The ids of the nodes that hold the call's {@code keys}, as far as any does. */
  LongStream holders(Options options, TenantGate gate) {
    return given(options, gate).stream().mapToLong(this::holder).filter(id -> id != View.NOBODY);
  }

  List<Key> given(Options options, TenantGate gate) {
    if (options.get("keys") == null) return List.of();
    if (!definition.hasKeys())
      throw new Refusal(
          "The model '"
              + definition.name()
              + "' has no keys. The key 'keyProperty' of labelrank.detect gives it some.");
    if (definition.projection().tenantProperty() != null && gate.tenant() == null)
      throw new Refusal("A key is unique only within its tenant, so 'keys' needs 'tenant'.");
    List<Key> keys = new ArrayList<>();
    for (Object given : options.list("keys")) {
      Object value = Key.valueOf(given);
      if (value == null) throw options.invalid("keys", "texts or whole numbers");
      keys.add(new Key(gate.tenant(), value));
    }
    return keys;
  }

  /** A node id that the model still has may be another node's by now. */
  private long holder(Key key) {
    long id = view.nodeOf(key.identity());
    Node node = id == View.NOBODY ? null : Internals.node(tx, id);
    return node != null && key.equals(read(node)) ? id : View.NOBODY;
  }

  @Nullable Key read(Node node) {
    try {
      return new Scope(definition.projection(), PropertyConflicts.NONE).key(node);
    } catch (NotFoundException e) {
      return null;
    }
  }
}
