package org.labelrank.read;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * The commits that are deleting nodes just now.
 *
 * <p>Neo4j reads without locks, and a commit deletes a node's relationships before the node. So a
 * reader can see a record without its links, although the same commit gives them to the node that
 * replaces it.
 */
public final class RunningDeletions {
  private final Set<Object> commits = ConcurrentHashMap.newKeySet();

  public void begin(Object commit) {
    commits.add(commit);
  }

  public void end(Object commit) {
    commits.remove(commit);
  }

  /** Waits for those that have begun, at most until this value of {@link System#nanoTime}. */
  void await(long deadline) {
    if (commits.isEmpty()) return;
    for (Object commit : List.copyOf(commits)) {
      while (commits.contains(commit) && System.nanoTime() - deadline < 0)
        LockSupport.parkNanos(100_000);
    }
  }
}
