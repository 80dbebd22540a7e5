package org.labelrank.scope;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.Internals;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * The entities for which a test or a figure has likely not given what was meant. Any thread may use
 * it.
 */
public final class OddValues {
  /** Past so many entities, further ones are only counted. */
  private static final int MAX_KEPT = 20_000;

  /** So many of them are read again for a warning. */
  private static final int MAX_CHECKED = 500;

  /** How many entities there are, with the value of one and what is wrong with it. */
  public record Found(long count, Object example, String reason) {}

  private final String property;
  private final Function<Entity, @Nullable Object> read;
  private final Function<@Nullable Object, @Nullable String> oddity;

  /** A node by its id, and a relationship by the complement of its id. */
  @GuardedBy("this")
  private final LongSet entities = new LongLinkedOpenHashSet(0);

  @GuardedBy("this")
  private long beyond;

  private volatile boolean any;

  /** {@code oddity} tells what is wrong with a value, as the end of "a value that", or null. */
  OddValues(String property, Function<@Nullable Object, @Nullable String> oddity) {
    this(property, entity -> entity.getProperty(property, null), oddity);
  }

  /** For a value that {@code read} finds in another way than under the property. */
  OddValues(
      String property,
      Function<Entity, @Nullable Object> read,
      Function<@Nullable Object, @Nullable String> oddity) {
    this.read = read;
    this.property = property;
    this.oddity = oddity;
  }

  public String property() {
    return property;
  }

  void see(Entity entity, @Nullable Object value) {
    mark(entity, oddity.apply(value) != null);
  }

  public void mark(Entity entity, boolean odd) {
    if (odd || any) set(entity instanceof Node ? Internals.id(entity) : ~Internals.id(entity), odd);
  }

  private synchronized void set(long key, boolean odd) {
    if (!odd) entities.remove(key);
    else if (entities.size() < MAX_KEPT) entities.add(key);
    else if (!entities.contains(key)) beyond++;
    any = !entities.isEmpty();
    if (!any) beyond = 0;
  }

  /** Null if there are none. No read tells of a deletion, so it looks at some of them again. */
  public @Nullable Found find(Transaction tx) {
    long[] some;
    long count;
    synchronized (this) {
      some = entities.longStream().limit(MAX_CHECKED).toArray();
      count = entities.size() + beyond;
    }
    List<Object> values =
        Arrays.stream(some)
            .boxed()
            .flatMap(key -> Stream.ofNullable(valueOf(tx, key)))
            .filter(value -> oddity.apply(value) != null)
            .toList();
    return values.isEmpty()
        ? null
        : new Found(
            count - some.length + values.size(),
            values.get(0),
            requireNonNull(oddity.apply(values.get(0))));
  }

  private @Nullable Object valueOf(Transaction tx, long key) {
    try {
      Entity entity = key < 0 ? Internals.relationship(tx, ~key) : Internals.node(tx, key);
      return entity == null ? null : read.apply(entity);
    } catch (NotFoundException e) {
      return null;
    }
  }
}
