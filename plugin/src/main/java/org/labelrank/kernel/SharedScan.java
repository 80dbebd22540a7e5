package org.labelrank.kernel;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.labelrank.work.Workers;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.Cursor;
import org.neo4j.internal.kernel.api.PartitionedScan;
import org.neo4j.kernel.api.ExecutionContext;

/**
 * Has several threads read what is committed. Each asks for the same scans, and takes the next
 * partition that no other has taken. Where Neo4j cannot partition a scan, one thread makes all of
 * it.
 */
public final class SharedScan {
  /** The entities of a partition. Fewer are not worth another thread. */
  private static final int PARTITION = 8192;

  /** Asks the kernel for a scan in so many partitions. Null if it has none. */
  interface Opener<C extends Cursor> {
    @Nullable PartitionedScan<C> open(int partitions) throws KernelException;
  }

  private final int partitions;

  @GuardedBy("this")
  private final Map<String, Partitions<?>> scans = new HashMap<>();

  private SharedScan(long entities) {
    partitions = (int) Math.min(4096, 1 + entities / PARTITION);
  }

  /** Runs the reader once for each thread that so many entities are worth. */
  public static void run(
      GraphDatabaseService db,
      long entities,
      Workers workers,
      BiConsumer<Transaction, Scan> reader) {
    SharedScan shared = new SharedScan(entities);
    // A scan belongs to the transaction that opened it, so none ends before all are done.
    List<Transaction> open = new ArrayList<>(List.of(Transactions.begin(db)));
    try {
      for (Transaction tx;
          open.size() < Math.min(workers.threads(), shared.partitions)
              && (tx = Transactions.tryBegin(db)) != null; ) open.add(tx);
      workers.forEach(
          open.size(),
          (worker, part) -> reader.accept(open.get(part), new ScanShare(shared, open.get(part))));
      open.forEach(Transaction::commit);
    } finally {
      open.forEach(Transaction::close);
    }
  }

  /** The one of this name. The first thread that asks opens it. */
  @SuppressWarnings("unchecked")
  synchronized <C extends Cursor> Partitions<C> partitions(String name, Opener<C> opener) {
    return (Partitions<C>) scans.computeIfAbsent(name, first -> new Partitions<>(open(opener)));
  }

  private <C extends Cursor> @Nullable PartitionedScan<C> open(Opener<C> opener) {
    try {
      return opener.open(partitions);
    } catch (KernelException | LinkageError e) {
      return null;
    }
  }

  /** Hands each partition of one scan out once. */
  static final class Partitions<C extends Cursor> {
    private final @Nullable PartitionedScan<C> scan;

    @GuardedBy("this")
    private int taken;

    @GuardedBy("this")
    private boolean wholeTaken;

    private Partitions(@Nullable PartitionedScan<C> scan) {
      this.scan = scan;
    }

    boolean exist() {
      return scan != null;
    }

    /** Sets the cursor to the next one. False if none is left. */
    synchronized boolean take(C cursor, ExecutionContext context) {
      while (scan != null && taken < scan.getNumberOfPartitions()) {
        taken++;
        if (scan.reservePartition(cursor, context)) return true;
      }
      return false;
    }

    /** True for the first thread that finds that it cannot read partitions. */
    synchronized boolean takeWhole() {
      boolean first = !wholeTaken;
      wholeTaken = true;
      return first;
    }
  }
}
