package org.tthread.internal;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The state of a recursive mutex. One whose owner has ended is available, as abandoned. */
public final class MutexObject extends WaitObject implements Inspectable {
  private final AtomicLong contentions = new AtomicLong();

  // Written under the lock; volatile for the watchdog and the inspector.
  private volatile @Nullable Thread owner;
  private volatile long holds;
  private long entries;

  /** Creates a mutex, which the current thread may own from the start. */
  public MutexObject(boolean initialOwner) {
    if (initialOwner) {
      take(Thread.currentThread());
    }
  }

  /** Gives up one hold. Returns false, and changes nothing, unless the current thread has one. */
  public boolean release() {
    if (!isOwner()) {
      return false;
    }
    setHolds(holds - 1);
    return true;
  }

  /** Throws unless the current thread is the owner. */
  public void checkOwner(String action) {
    if (!isOwner()) {
      throw new IllegalMonitorStateException(Names.refusal(action, this, Names.heldBy(owner())));
    }
  }

  private boolean isOwner() {
    return owner == Thread.currentThread();
  }

  /** Gives up every hold, and returns how many there were. */
  long releaseAll() {
    long count = holds;
    setHolds(0);
    return count;
  }

  /** Undoes {@link #releaseAll}, and returns the outcome of that wait. */
  int restore(long count) {
    try (Wait wait = new Wait(this, Timeouts.FOREVER)) {
      int outcome = await(wait);
      if (isOwner()) {
        setHolds(count);
      }
      return outcome;
    }
  }

  private void setHolds(long count) {
    lock();
    try {
      holds = count;
      if (count == 0) {
        owner = null;
        serveWaiters();
      }
    } finally {
      unlock();
    }
  }

  @Override
  boolean isAvailable(Thread thread) {
    return owner == thread || owner() == null;
  }

  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
  int take(Thread thread) {
    Thread previous = owner;
    if (previous == thread) {
      holds = holds + 1;
      return SIGNALED;
    }
    if (thread instanceof ManagedThread managed) {
      managed.hasTakenMutex = true;
    }
    owner = thread;
    holds = 1;
    entries++;
    return previous == null ? SIGNALED : ABANDONED;
  }

  @Override
  void catchUp() {
    if (owner != null && owner() == null) {
      recheck();
    }
  }

  @Override
  void beforeQueueing() {
    catchUp();
    if (!isAvailable(Thread.currentThread()) && contentions.getAndIncrement() == 0) {
      LockRegistry.add(this);
    }
  }

  @Override
  public void recheck() {
    lock();
    try {
      serveWaiters();
    } finally {
      unlock();
    }
  }

  @Override
  public long longestSleepNanos() {
    return ManagedThread.POLL_NANOS;
  }

  @Override
  public Kind kind() {
    return Kind.LOCK;
  }

  @Override
  public List<Thread> holders() {
    Thread holder = owner();
    return holder == null ? List.of() : List.of(holder);
  }

  @Override
  public Inspectable inspectable() {
    return this;
  }

  @Override
  public @Nullable Thread owner() {
    Thread holder = owner;
    return holder == null || ManagedThread.hasEnded(holder) ? null : holder;
  }

  @Override
  public int recursionCount() {
    return (int) Math.min(holds, Integer.MAX_VALUE);
  }

  @Override
  public long entryCount() {
    return entries;
  }

  @Override
  public long contentionCount() {
    return contentions.get();
  }

  @Override
  public boolean isFreed() {
    return isClosed();
  }

  @Override
  public String toString() {
    return Names.of("Mutex", name, this);
  }
}
