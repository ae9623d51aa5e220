package org.tthread.internal.waiting;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.LibraryThread;

/** The state of a recursive mutex. One whose owner has ended is available, as abandoned. */
public final class MutexObject extends WaitObject implements Inspectable {

  // The links of a MutexOwnerThread's list.
  @Nullable MutexObject olderHeld;
  @Nullable MutexObject newerHeld;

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

  /** Lets go of a mutex that nobody can use any more, so that its owner's list does not keep it. */
  void discard() {
    if (isOwner()) {
      setHolds(0);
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
    inherit();
    return owner == Thread.currentThread();
  }

  /** Takes the mutex over from the thread that the current one succeeds. */
  private void inherit() {
    Thread holder = owner;
    if (holder != null && EventLoopThread.succeeds(holder) && owner == holder) {
      owner =
          Thread.currentThread(); // Needs no lock: nobody else changes a mutex that the loop owns.
    }
  }

  /** Gives up every hold, and returns how many there were. */
  long releaseAll() {
    long count = holds;
    setHolds(0);
    return count;
  }

  /** Undoes {@link #releaseAll}, and returns the outcome of that wait. */
  int restore(long count) {
    int outcome = await(Timeouts.FOREVER);
    if (isOwner()) {
      setHolds(count);
    }
    return outcome;
  }

  private void setHolds(long count) {
    lock();
    try {
      holds = count;
      if (count == 0) {
        if (owner instanceof MutexOwnerThread holder) {
          holder.gaveUp(this);
        }
        owner = null;
        releaseWaiters();
      }
    } finally {
      unlock();
    }
  }

  @Override
  boolean isAvailable(Thread thread) {
    return owner == thread || liveOwner() == null;
  }

  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
  int take(Thread thread) {
    Thread previous = owner;
    if (previous == thread) {
      holds = holds + 1;
      return SIGNALED;
    }
    olderHeld = null;
    newerHeld = null;
    if (thread instanceof MutexOwnerThread holder) {
      holder.took(this);
    }
    owner = thread;
    holds = 1;
    entries++;
    return previous == null ? SIGNALED : ABANDONED;
  }

  @Override
  void catchUp() {
    inherit();
    if (needsRecheck()) {
      recheck();
    }
  }

  @Override
  void beforeQueueing() {
    catchUp();
    if (!isAvailable(Thread.currentThread()) && contentions.getAndIncrement() == 0) {
      LISTED.add(this);
    }
  }

  @Override
  public void recheck() {
    lock();
    try {
      releaseWaiters();
    } finally {
      unlock();
    }
  }

  @Override
  public boolean needsRecheck() {
    return owner != null && liveOwner() == null;
  }

  @Override
  public WaitKind kind() {
    return WaitKind.LOCK;
  }

  @Override
  public List<Thread> holders() {
    Thread holder = EventLoopThread.standingFor(liveOwner());
    return holder == null ? List.of() : List.of(holder);
  }

  public @Nullable Thread owner() {
    Thread holder = liveOwner();
    return holder == null ? null : EventLoopThread.latest(holder);
  }

  private @Nullable Thread liveOwner() {
    Thread holder = owner;
    return holder == null || LibraryThread.hasEnded(holder) ? null : holder;
  }

  @Override
  public @Nullable Status status() {
    return isClosed()
        ? null
        : new Status(
            toString(),
            owner(),
            (int) Math.min(holds, Integer.MAX_VALUE),
            List.of(),
            waiterCount(),
            0,
            entries,
            contentions.get(),
            List.of(this),
            List.of());
  }

  @Override
  public String toString() {
    return Names.of("Mutex", name, this);
  }
}
