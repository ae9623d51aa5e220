package org.tthread.kernel;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.StackReserve;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.support.VarHandles;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.internal.watchdog.Blocker;

/**
 * A lock with no owner and no recursion, for code that enters on one thread and leaves on another.
 * Windows tolerates that of a critical section; {@link CriticalSection} does not.
 *
 * <p>Leaving happens-before the next entry, and hands the lock to a waiter if there is one. That is
 * fair, but slow under contention. A thread that enters twice waits for someone else to leave.
 * Using a freed lock throws {@link IllegalStateException}.
 */
public final class MutexLock implements AutoCloseable {
  /*
   * The protocol of Windows NT 4. `count` is -1 when free, else the number of waiters that have not
   * been granted the lock. A leaver that finds one makes a grant and sets the event. Grants are
   * counted apart from the event, so that none is lost if the event cannot be allocated, or if two
   * sets fall together. They are anonymous: a waiter may give up for as long as some waiter has no
   * grant, and otherwise must accept one.
   */

  private static final int FREE = -1;
  private static final int FREED = Integer.MIN_VALUE;

  private static final VarHandle COUNT =
      VarHandles.handle(MethodHandles.lookup(), "count", int.class);
  private static final VarHandle GRANTS =
      VarHandles.handle(MethodHandles.lookup(), "grants", int.class);
  private static final VarHandle EVENT =
      VarHandles.handle(MethodHandles.lookup(), "event", EventObject.class);

  static {
    // Linking a call site allocates, so do it now rather than under contention on a full heap.
    EventObject.preload();
    MutexLock unused = new MutexLock();
    unused.swapCount(FREE, 1);
    unused.leave();
  }

  private volatile int count = FREE;
  private volatile int grants;
  private volatile @Nullable EventObject event;

  /** Creates a free lock. */
  public MutexLock() {}

  /** Enters, waiting for as long as it takes. Delphi: {@code EnterCriticalSection}. */
  public void enter() {
    acquire(Timeouts.FOREVER);
  }

  /**
   * Enters if the lock is free. Delphi: {@code TryEnterCriticalSection}.
   *
   * @return whether it was
   */
  public boolean tryEnter() {
    return acquire(0);
  }

  /**
   * Enters, waiting for a limited time. Not in Delphi.
   *
   * @param timeoutMs the limit; 0 polls
   * @return whether the thread has entered
   * @throws IllegalArgumentException if the timeout is negative and not {@link Waitable#INFINITE}
   */
  public boolean tryEnter(long timeoutMs) {
    return acquire(Timeouts.toNanos(timeoutMs));
  }

  /**
   * As {@link #tryEnter(long)}.
   *
   * @param timeout the limit; zero polls
   * @return whether the thread has entered
   */
  public boolean tryEnter(Duration timeout) {
    return acquire(Timeouts.toNanos(timeout));
  }

  /**
   * Leaves, on any thread. Delphi: {@code LeaveCriticalSection}.
   *
   * @throws IllegalMonitorStateException if the lock is free
   */
  public void leave() {
    int seen;
    do {
      seen = liveCount();
      if (seen == FREE) {
        throw new IllegalMonitorStateException(Names.refusal("leave", this, Names.heldBy(null)));
      }
    } while (!swapCount(seen, seen - 1));
    if (seen > 0) {
      addGrants(1);
      announceGrant();
    }
  }

  /**
   * Returns the lock count, for monitoring. Delphi: {@code LockCount}.
   *
   * @return -1 when free, else the number of waiters
   */
  public int getLockCount() {
    return Math.max(count, FREE);
  }

  /**
   * Makes the lock unusable. Freeing again does nothing. Delphi: {@code DeleteCriticalSection}.
   *
   * @throws IllegalStateException if the lock is held
   */
  public void free() {
    if (!swapCount(FREE, FREED) && count != FREED) {
      throw new IllegalStateException(Names.refusal("free", this, "it is held"));
    }
  }

  /** The same as {@link #free}. */
  @Override
  public void close() {
    free();
  }

  @Override
  public String toString() {
    return Names.of("MutexLock", null, this);
  }

  private boolean acquire(long nanos) {
    StackReserve.reserve();
    int seen;
    do {
      seen = liveCount();
      if (seen != FREE && nanos == 0) {
        return false;
      }
    } while (!swapCount(seen, seen + 1));
    return seen == FREE || awaitGrant(nanos);
  }

  private boolean awaitGrant(long nanos) {
    long start = Parker.nanoTime();
    try (Wait wait = new Wait(new Contention(), nanos)) {
      while (event().await(wait) != WaitObject.TIMEOUT) {
        if (takeGrant()) {
          return true;
        }
      }
    } catch (OutOfMemoryError e) {
      // Poll instead, below.
    }
    while (Timeouts.remaining(nanos, start) > 0 || !withdraw()) {
      if (takeGrant()) {
        return true;
      }
      Parker.nap();
    }
    return false;
  }

  private boolean withdraw() {
    for (int seen = count; seen > 0; seen = count) {
      if (swapCount(seen, seen - 1)) {
        return true;
      }
    }
    return false;
  }

  private boolean takeGrant() {
    boolean taken = addGrants(-1);
    announceGrant();
    return taken;
  }

  private void announceGrant() {
    if (grants > 0) {
      try {
        // The waiter may not have got as far as creating the event; it will find this one set.
        event().set();
      } catch (OutOfMemoryError e) {
        // Waiters poll, or announce the grant themselves when they recheck.
      }
    }
  }

  private boolean addGrants(int delta) {
    for (int seen = grants; seen + delta >= 0; seen = grants) {
      if (GRANTS.compareAndSet(this, seen, seen + delta)) {
        return true;
      }
    }
    return false;
  }

  private int liveCount() {
    int seen = count;
    if (seen == FREED) {
      throw Names.freed(this);
    }
    return seen;
  }

  private boolean swapCount(int expected, int value) {
    return COUNT.compareAndSet(this, expected, value);
  }

  private EventObject event() {
    return EventObject.install(EVENT, this, event);
  }

  private final class Contention implements Blocker {
    @Override
    public WaitKind kind() {
      return WaitKind.LOCK;
    }

    @Override
    public Object parkBlocker() {
      return MutexLock.this;
    }

    @Override
    public boolean needsRecheck() {
      return grants > 0;
    }

    @Override
    public void recheck() {
      announceGrant();
    }

    @Override
    public String toString() {
      return MutexLock.this.toString();
    }
  }
}
