package org.labelrank.scope;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.labelrank.config.Definition;
import org.labelrank.options.Options;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.TransientTransactionFailureException;
import org.neo4j.internal.helpers.collection.Iterables;
import org.neo4j.kernel.api.exceptions.Status;

class ScopeTest {
  @Test
  @SuppressWarnings("deprecation") // the only public constructor
  void aReadThatACommitOverturnsStartsOver() {
    Relationship link = fake(Relationship.class, () -> 0L);
    AtomicInteger reads = new AtomicInteger();
    Node node =
        fake(
            Node.class,
            () -> {
              boolean overturned = reads.incrementAndGet() < 3;
              Iterable<Relationship> links =
                  () ->
                      Stream.iterate(0, i -> i < 5, i -> i + 1)
                          .map(
                              i -> {
                                if (overturned && i == 3)
                                  throw new TransientTransactionFailureException(
                                      Status.Transaction.Outdated, "outdated");
                                return link;
                              })
                          .iterator();
              return Iterables.asResourceIterable(links);
            });

    AtomicInteger seen = new AtomicInteger();
    Scope scope =
        new Scope(
            Definition.parse(new Options(null, List.of())).projection(), PropertyConflicts.NONE);
    new LinkWalk(null, scope, 0, Control.NONE)
        .at(node, Direction.BOTH, () -> seen.set(0), each -> seen.incrementAndGet());
    assertThat(seen).hasValue(5);
    assertThat(reads).hasValue(3);
  }

  private static <T> T fake(Class<T> type, Supplier<Object> answer) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> answer.get()));
  }
}
