package org.labelrank.memory;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.management.JMException;
import javax.management.ObjectName;
import org.labelrank.options.Refusal;

/** The share of the heap that all models and jobs in this JVM may use together. */
public final class MemoryBudget {
  static final String PERCENT = "labelrank.heapPercent";

  public static final MemoryBudget HEAP = new MemoryBudget();

  private static final long MIB = 1 << 20;

  private final long heap = Runtime.getRuntime().maxMemory();
  private final int percent = Math.max(1, Math.min(90, Integer.getInteger(PERCENT, 60)));
  private final Map<Object, Long> held = new ConcurrentHashMap<>();

  @GuardedBy("this")
  private long nextCollection = System.nanoTime();

  private MemoryBudget() {}

  /** Raises what the owner holds to {@code bytes}, or refuses. */
  public synchronized void reserve(Object owner, long bytes, String purpose) {
    long more = bytes - held.getOrDefault(owner, 0L);
    if (more <= 0) return;
    long available = available(more);
    if (more > available) throw shortage(purpose, more, available);
    held.put(owner, bytes);
  }

  /**
   * Refuses unless the heap has room for a copy that lasts a moment. That does not count in the
   * share.
   */
  public synchronized void requireRoom(long bytes, String purpose) {
    if (bytes > heap / 100 && bytes > free()) collectGarbage();
    if (bytes > heap / 100 && bytes > free()) throw shortage(purpose, bytes, free());
  }

  private Refusal shortage(String purpose, long more, long available) {
    return new Refusal(
        "Not enough memory for "
            + purpose
            + ": it needs "
            + size(more)
            + " more, and "
            + size(available)
            + " is available. LabelRank may use "
            + percent
            + "% of the "
            + size(heap)
            + " heap, as far as that is free, and holds "
            + size(total())
            + ". Raise server.memory.heap.max_size or -D"
            + PERCENT
            + ", narrow nodeLabels or relationshipTypes, or drop a model.");
  }

  /** Records what the owner has allocated already. */
  public void hold(Object owner, long bytes) {
    held.put(owner, bytes);
  }

  public void release(Object owner) {
    held.remove(owner);
  }

  /** The bytes that can be had. It looks harder if they seem to fall short of {@code wanted}. */
  public synchronized long available(long wanted) {
    long share = Math.max(0, heap / 100 * percent - total());
    // Small needs come and go with each update, and the headroom covers them.
    if (wanted <= Math.min(share, heap / 100)) return share;
    if (wanted <= share && wanted > free()) collectGarbage();
    return Math.min(share, free());
  }

  private long total() {
    return held.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Less a tenth of the heap as headroom; what is in eden counts as garbage. */
  private long free() {
    long used = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      if (pool.getType() == MemoryType.HEAP && !pool.getName().contains("Eden"))
        used += pool.getUsage().getUsed();
    }
    return Math.max(0, heap / 10 * 9 - used);
  }

  // Only before a refusal that garbage may have caused. Neo4j's defaults turn System.gc() off.
  @GuardedBy("this")
  private void collectGarbage() {
    long began = System.nanoTime();
    if (began - nextCollection < 0) return;
    try {
      ManagementFactory.getPlatformMBeanServer()
          .invoke(new ObjectName("com.sun.management:type=DiagnosticCommand"), "gcRun", null, null);
    } catch (JMException e) {
      System.gc();
    }
    nextCollection = began + 20 * (System.nanoTime() - began);
  }

  private static String size(long bytes) {
    return String.format(Locale.ROOT, "%.1f MiB", (double) bytes / MIB);
  }
}
