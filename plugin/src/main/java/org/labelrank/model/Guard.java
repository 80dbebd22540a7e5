package org.labelrank.model;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.labelrank.kernel.LockWait;
import org.labelrank.options.Refusal;
import org.labelrank.work.Control;

/** Lets one thread change a model, and others read it between the changes. */
public final class Guard {
  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
  private volatile boolean broken;
  private volatile boolean withheld;

  /** A change failed half way, or the model is out of service: the state must be loaded anew. */
  public boolean isBroken() {
    return broken;
  }

  /** While the model has a version that must be stored before it is seen, readers wait. */
  void withhold(boolean unstored) {
    withheld = unstored;
  }

  public boolean isWithheld() {
    return withheld;
  }

  /** A change that throws leaves the model broken. */
  <T> T change(Supplier<T> change) {
    return exclusively(
        () -> {
          broken = true;
          T result = change.get();
          broken = false;
          return result;
        });
  }

  /** Ends the model's service, once no reader is at work. Its graph may then be changed. */
  public void retire() {
    exclusively(() -> broken = true);
  }

  <T> T exclusively(Supplier<T> work) {
    lock.writeLock().lock();
    try {
      return work.get();
    } finally {
      lock.writeLock().unlock();
    }
  }

  /** Empty if the model is broken, or breaks during a pause. */
  public <T> Optional<T> read(Control caller, Supplier<T> query) {
    try {
      enter(caller);
      return Optional.of(query.get());
    } catch (Broken e) {
      return Optional.empty();
    } finally {
      if (lock.getReadHoldCount() > 0) lock.readLock().unlock();
    }
  }

  /** Within a read: lets a change that waits go first. */
  public void pause(Control caller) {
    caller.check();
    if (!lock.hasQueuedThreads()) return;
    lock.readLock().unlock();
    enter(caller);
  }

  private void enter(Control caller) {
    lockToRead(caller);
    for (LockWait wait = new LockWait(caller); withheld && !broken; lockToRead(caller)) {
      lock.readLock().unlock();
      wait.pause("The model's latest version can be read once it is stored.");
    }
    if (broken) throw new Broken();
  }

  private void lockToRead(Control caller) {
    try {
      while (!lock.readLock().tryLock(50, TimeUnit.MILLISECONDS)) caller.check();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Refusal("The call was interrupted.");
    }
  }

  private static final class Broken extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
