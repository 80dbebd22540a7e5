package org.labelrank.write;

import java.util.function.IntFunction;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.read.Inbox;

/**
 * Writes a member without reading it first, while that is safe: the load found none of the model's
 * properties on any node, no update has run, and no commit has touched the node since. A commit
 * leaves its notes before it lets go of its locks, so under the node's lock the inbox is complete.
 * Any other node goes to {@code checked}.
 */
final class FirstValues implements Item<OwnTransaction> {
  private final MemberValues checked;
  private final LongFunction<IntFunction<@Nullable Object>> wanted;
  private final Inbox inbox;

  /** Whether the nodes are as blank as the load found them, apart from those in the inbox. */
  private volatile boolean blank;

  /** {@code wanted} gives, by node id, the values that {@code checked} wants. */
  FirstValues(
      MemberValues checked, LongFunction<IntFunction<@Nullable Object>> wanted, Inbox inbox) {
    this.wanted = wanted;
    this.checked = checked;
    this.inbox = inbox;
  }

  void setBlank(boolean now) {
    blank = now;
  }

  @Override
  public int write(OwnTransaction own, long id) {
    if (!blank) return checked.write(own, id);
    IntFunction<@Nullable Object> values = wanted.apply(id);
    int written = 0;
    for (int p = 0; p < checked.properties().size(); p++) {
      Object value = values.apply(p);
      if (value == null) continue;
      if (written == 0 && !own.tryLock(id)) return HELD;
      if (inbox.hasTouched(id) || !own.setUnread(id, checked.properties().get(p), value))
        return written + checked.write(own, id);
      written++;
    }
    return written;
  }

  @Override
  public boolean isThreadSafe() {
    return true;
  }

  /** Each commit waits for the disk, so a first detect fills its transactions. */
  @Override
  public int batchSize() {
    return blank && checked.properties().size() == 1 ? Batch.MAX_CHANGES : Scheduler.BATCH;
  }
}
