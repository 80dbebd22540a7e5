package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Move;
import org.labelrank.engine.Traits;
import org.labelrank.journal.JournalWriter;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Transactions;
import org.labelrank.read.Inbox;
import org.labelrank.values.Key;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/** Finds members' keys for the journal, since the engine keeps only a hash of each. */
record KeySearch(GraphDatabaseService db, Inbox inbox, JournalWriter writer) {

  /** Those of the nodes in these moves. They are read as the stream is. */
  Stream<Key> keysOf(Supplier<Stream<Move>> moves, Control control) {
    if (!inbox.scope.projection().keyProperty().isSet()) return Stream.empty();
    return Stream.of(moves).mapMulti((all, found) -> find(all.get(), found, control));
  }

  private void find(Stream<Move> moves, Consumer<Key> found, Control control) {
    LongSet missing = new LongOpenHashSet(0);
    long deadline = System.nanoTime() + Inbox.PATIENCE_NANOS;
    Transactions.run(
        db,
        tx ->
            moves.forEach(
                move -> {
                  control.check();
                  for (int i = 0; i < move.nodes().size(); i++) {
                    long identity = move.identities().getLong(i);
                    if (!Traits.isKey(identity)) continue;
                    Key key =
                        keyOf(
                            tx,
                            move.nodes().getLong(i),
                            move.tenant(),
                            identity,
                            () -> System.nanoTime() - deadline < 0);
                    if (key != null) found.accept(key);
                    else missing.add(identity);
                  }
                }));
    // This costs a pass over all keys, but only follows writes that the listener could not note.
    if (!missing.isEmpty())
      writer
          .journal()
          .forKeys(
              db,
              key -> {
                if (missing.remove(key.identity())) found.accept(key);
              },
              control);
  }

  /**
   * The node may be gone, or have other values or labels by now, so each guess is checked by its
   * hash.
   */
  private @Nullable Key keyOf(
      Transaction tx,
      long node,
      @Nullable Object tenant,
      long identity,
      BooleanSupplier isHeardSoon) {
    Key key = among(storedValues(tx, node), tenant, identity);
    if (key == null) key = among(inbox.keyValues(node), tenant, identity);
    // The commit that changed it is visible, but may not have reached the listener yet.
    while (key == null && inbox.keyValues(node).isEmpty() && isHeardSoon.getAsBoolean()) {
      LockSupport.parkNanos(100_000);
    }
    return key != null ? key : among(inbox.keyValues(node), tenant, identity);
  }

  private List<Object> storedValues(Transaction tx, long id) {
    List<Object> values = new ArrayList<>(1);
    try {
      Node node = Internals.node(tx, id);
      for (String property : inbox.scope.projection().keyProperty().properties()) {
        Object value = node == null ? null : Key.valueOf(node.getProperty(property, null));
        if (value != null) values.add(value);
      }
    } catch (NotFoundException ignored) {
      // The notes of its deletion have the values.
    }
    return values;
  }

  private @Nullable Key among(List<Object> values, @Nullable Object tenant, long identity) {
    for (Object value : values) {
      for (Object possible : inbox.scope.projection().keyProperty().possibleFrom(value)) {
        Key key = new Key(tenant, possible);
        if (key.identity() == identity) return key;
      }
    }
    return null;
  }
}
