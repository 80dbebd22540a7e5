package org.labelrank.write;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.longs.LongSortedSet;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Columns;
import org.labelrank.config.Definition;
import org.labelrank.engine.Traits;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.read.Notes;
import org.labelrank.read.StoredIds;
import org.labelrank.scope.Scope;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * Tells a model's values from its users'. What a node brings into the scope is the user's, unless
 * it is a copy: an id of the model, on the same labels as nodes that the model writes. A set of
 * properties is given as bits, in the order of {@link Definition#properties}.
 */
public final class Ownership {
  /** Stands for every set of labels. Format 1 stored none, and its release overwrote all values. */
  public static final long ANY_LABELS = -1;

  /** The hashes of the sets of labels that the model writes on, as keys. */
  public final SavedMap labelSets = new SavedMap();

  /** By node id: the {@link CarriedValues#signature} of the user's values. */
  public final SavedMap kept = new SavedMap();

  /** By identity: the community of a node that cannot carry its id. */
  public final SavedMap places = new SavedMap();

  public List<SavedMap> maps() {
    return List.of(labelSets, kept, places);
  }

  /** The properties of the node that hold the user's values. */
  public int keptOn(long node) {
    long signature = kept.get(node);
    return signature == SavedMap.ABSENT ? 0 : CarriedValues.properties(signature);
  }

  public LongSortedSet keptNodes() {
    return kept.keys();
  }

  /** The properties that would be the user's if the node entered now. */
  public int brought(CarriedValues values) {
    return knows(values.labels()) && values.id() != NO_ID ? values.odd() : values.present();
  }

  public boolean knows(int labels) {
    return labelSets.get(Integer.toUnsignedLong(labels)) != SavedMap.ABSENT
        || labelSets.get(ANY_LABELS) != SavedMap.ABSENT;
  }

  /** The model writes on nodes with these labels. */
  public void learn(int labels) {
    labelSets.put(Integer.toUnsignedLong(labels), 0);
  }

  public void keep(long node, long signature) {
    kept.put(node, CarriedValues.properties(signature) == 0 ? SavedMap.ABSENT : signature);
  }

  public void forget(long node) {
    kept.put(node, SavedMap.ABSENT);
  }

  /** Remembers the finest community of a member if its node's values will not tell it. */
  public void place(long identity, View view) {
    long node = view.nodeOf(identity);
    boolean told =
        node == View.NOBODY || (view.shownIds(node).length == view.levels() && keptOn(node) == 0);
    places.put(identity, told ? SavedMap.ABSENT : view.finestIdOf(node));
  }

  /** The finest community of the node, going by what is stored alone. */
  public long idOf(Transaction tx, long id, Scope scope, Definition definition) {
    if (places.get(id) != SavedMap.ABSENT) return places.get(id);
    try {
      Node node = Internals.node(tx, id);
      long key = node == null ? Traits.NO_KEY : scope.keyHash(node);
      if (Traits.isKey(key) && places.get(key) != SavedMap.ABSENT) return places.get(key);
      return node == null
          ? NO_ID
          : StoredIds.written(
              node,
              Objects.requireNonNullElse(
                  definition.columns().name(Columns.Kind.GROUP), definition.writeProperty()));
    } catch (NotFoundException e) {
      return NO_ID;
    }
  }

  /** Follows the noted nodes, which the graph has followed already. */
  public void follow(Notes notes, LongList entered, LongFunction<@Nullable CarriedValues> inScope) {
    notes.deleted.forEach(this::forget);
    LongSet judged = new LongOpenHashSet(entered);
    // With an edit, the node may have left and come back with a value.
    notes
        .nodes
        .longStream()
        .filter(id -> notes.edited.contains(id) && keptOn(id) == 0)
        .forEach(judged::add);
    LongSet all = new LongLinkedOpenHashSet(notes.nodes);
    all.addAll(notes.edited);
    all.addAll(notes.relabelled);
    IntSet written = new IntOpenHashSet();
    all.forEach(
        id -> {
          CarriedValues values = inScope.apply(id);
          if (values == null) return;
          keep(
              id,
              values.signature(
                  judged.contains(id) ? brought(values) : keptOn(id) & values.present()));
          if (keptOn(id) == 0) written.add(values.labels());
        });
    // Only now, or a node without a value would make the values of its fellows look copied.
    written.forEach(this::learn);
  }

  public void become(Ownership other) {
    for (int m = 0; m < maps().size(); m++) maps().get(m).become(other.maps().get(m));
  }

  public boolean hasUnsaved() {
    return maps().stream().anyMatch(map -> !map.unsavedKeys().isEmpty());
  }

  public void saved() {
    maps().forEach(SavedMap::saved);
  }

  public long bytes() {
    return maps().stream().mapToLong(SavedMap::bytes).sum();
  }

  /** Names one node that keeps a value, if there is any. */
  public @Nullable String example(Transaction tx, Definition definition) {
    for (long id : keptNodes()) {
      Node node = Internals.node(tx, id);
      if (node == null) continue;
      try {
        return StoredIds.describe(
            node, definition.properties().get(Integer.numberOfTrailingZeros(keptOn(id))));
      } catch (NotFoundException ignored) {
        // Just deleted; another will do.
      }
    }
    return null;
  }
}
