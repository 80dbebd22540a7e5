package org.labelrank.kernel;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.labelrank.work.Control;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.ResourceIterable;
import org.neo4j.graphdb.ResourceIterator;

/** Passes over entities while others commit. */
public final class Scans {
  private Scans() {}

  /** Ends a scan before its end. */
  private static final class Found extends RuntimeException {
    Found() {
      super(null, null, false, false);
    }
  }

  /** Whether anything that the scan passes on passes the test. It stops at the first. */
  public static <T> boolean any(Consumer<Consumer<T>> scan, Predicate<T> test) {
    try {
      scan.accept(
          each -> {
            if (test.test(each)) throw new Found();
          });
      return false;
    } catch (Found e) {
      return true;
    }
  }

  public static <T> void scan(ResourceIterable<T> entities, Control control, Consumer<T> action) {
    try (entities) {
      scan(entities.iterator(), control, action);
    }
  }

  public static <T> void scan(ResourceIterator<T> entities, Control control, Consumer<T> action) {
    try (entities) {
      for (int seen = 1; entities.hasNext(); seen++) {
        if (seen % 4096 == 0) control.check();
        visit(entities.next(), action);
      }
    }
  }

  static <T> void visit(T entity, Consumer<T> action) {
    try {
      action.accept(entity);
    } catch (NotFoundException ignored) {
      // Deleted under the scan. The listener reports that commit.
    }
  }
}
