package org.tthread.internal.waiting;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.SpinLock;
import org.tthread.internal.support.SpinPolicy;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.watchdog.Blocker;

/**
 * Something that threads queue for: the one waiter queue behind every event, mutex, semaphore and
 * condition. Subclasses say when it is available and what taking it does.
 */
public abstract class WaitObject extends SpinLock implements Blocker {
  /*
   * The thread that makes an object available also chooses who gets it, takes it on their behalf
   * and tells them, all under the lock. So a later reset cannot undo a release, and a waiter that
   * gives up learns under the same lock whether it was released first.
   *
   * An object is normally guarded by its own spin lock. While any thread waits for it together with
   * other objects (groupWaits > 0), it is guarded by GROUPS instead, and so are all those others:
   * the holder of GROUPS may examine and take them at once. groupWaits changes only under both
   * spin locks, and GROUPS is always taken first. Objects that are only waited for singly never meet.
   */

  /** The outcome of a wait that got the object at index 0; add the index for the others. */
  public static final int SIGNALED = 0;

  /** As {@link #SIGNALED}, for an object that was closed or whose owner ended. */
  public static final int ABANDONED = 128;

  /** The outcome of a wait that was over before it got anything. */
  public static final int TIMEOUT = 258;

  /** A wait this short was spent mostly on the two threads waking each other. */
  private static final long SHORT_NANOS = 100_000;

  static final SpinLock GROUPS = new SpinLock();

  /** Set before the object is shared, if it is in the {@link NamedObjects}. */
  @Nullable String name;

  private Waiter.@Nullable Link head;
  private Waiter.@Nullable Link tail;
  private int groupWaits;
  private volatile boolean closed;
  private boolean permanent;

  /** Whether the last wait was short. Racy on purpose: it is only a hint. */
  private boolean lastWaitWasShort;

  /** Made before the second short wait. Racy on purpose too. */
  private @Nullable SpinPolicy spinPolicy;

  /** Whether the thread inside {@link #lock} holds {@link #GROUPS} too. */
  private boolean lockedAsGroup;

  /** Waiters that were released under the lock, for {@link #unlock} to wake outside it. */
  private @Nullable Waiter released;

  WaitObject() {}

  /** Returns the value that stands for an outcome, whatever its index. */
  public static <T> T select(int outcome, T signaled, T timeout, T abandoned) {
    if (outcome == TIMEOUT) {
      return timeout;
    }
    return outcome >= ABANDONED ? abandoned : signaled;
  }

  /** Whether {@code thread} could take this object now. Called under the lock. */
  abstract boolean isAvailable(Thread thread);

  /** Takes this available object for {@code thread}; returns SIGNALED or ABANDONED. */
  abstract int take(Thread thread);

  /** Releases the queue if this became available unannounced, so that no newcomer overtakes it. */
  void catchUp() {}

  /** Runs outside the lock, before a thread that may have to wait asks for this object. */
  void beforeQueueing() {
    catchUp();
  }

  /** Marks this object, before it is shared, as one that users may only wait for. */
  public final void makePermanent() {
    permanent = true;
  }

  /** Whether users may only wait for this object, and neither signal nor free it. */
  public final boolean isPermanent() {
    return permanent;
  }

  /** Returns how many threads are in the queue. */
  public final int waiterCount() {
    lock();
    try {
      int count = 0;
      for (Waiter.Link link = head; link != null; link = link.next) {
        count++;
      }
      return count;
    } finally {
      unlock();
    }
  }

  /** Takes this object if it is available, without allocating. Returns the outcome. */
  public final int poll() {
    catchUp();
    lock();
    try {
      return tryTake(Thread.currentThread());
    } finally {
      unlock();
    }
  }

  /** As {@link #await(Wait)}, in a wait of its own. */
  public final int await(long nanos) {
    try (Wait wait = new Wait(this, nanos)) {
      return await(wait);
    }
  }

  /** Waits for this object and takes it. Returns the outcome. */
  public final int await(Wait wait) {
    return await(wait, Timeouts.FOREVER);
  }

  /** As {@link #await(Wait)}, but gives up after {@code sliceNanos} even if the wait goes on. */
  public final int await(Wait wait, long sliceNanos) {
    long elapsed = sliceNanos == Timeouts.FOREVER ? 0 : wait.elapsedNanos();
    long limit = elapsed + Math.min(sliceNanos, Timeouts.FOREVER - elapsed);
    return enqueue().await(wait, limit, null);
  }

  /** As {@link #await(Wait)}, but stays awake a moment if the last such wait was short. */
  public final int awaitAdaptively(Wait wait) {
    return awaitAdaptively(enqueue(), wait);
  }

  public final int awaitAdaptively(Waiter waiter, Wait wait) {
    int outcome = waiter.await(wait, Timeouts.FOREVER, lastWaitWasShort ? spinPolicy : null);
    boolean wasShort = outcome != TIMEOUT && wait.elapsedNanos() < SHORT_NANOS;
    if (lastWaitWasShort != wasShort) {
      lastWaitWasShort = wasShort;
    }
    return outcome;
  }

  /** Takes this object or joins its queue. The caller must go on to {@link Waiter#await}. */
  final Waiter enqueue() {
    if (lastWaitWasShort && spinPolicy == null) {
      spinPolicy = new SpinPolicy();
    }
    Waiter waiter = new Waiter(this);
    waiter.begin();
    return waiter;
  }

  /** Releases present and future waiters with ABANDONED. */
  public final void close() {
    lock();
    try {
      closed = true;
      releaseWaiters();
    } finally {
      unlock();
    }
  }

  final boolean isClosed() {
    return closed;
  }

  final int tryTake(Thread thread) {
    if (closed) {
      return ABANDONED;
    }
    return isAvailable(thread) ? take(thread) : TIMEOUT;
  }

  /** Releases waiters, oldest first, for as long as this object is available. */
  final void releaseWaiters() {
    Waiter.Link link = head;
    while (link != null && (closed || isAvailable(link.waiter.thread))) {
      Waiter.Link next = link.next;
      if (link.waiter.tryRelease()) {
        link.waiter.nextReleased = released;
        released = link.waiter;
      }
      link = next;
    }
  }

  final void lock() {
    spinLock();
    if (groupWaits > 0) {
      spinUnlock();
      GROUPS.spinLock();
      spinLock();
      lockedAsGroup = true;
    }
  }

  final void unlock() {
    Waiter toWake = released;
    boolean asGroup = lockedAsGroup;
    released = null;
    lockedAsGroup = false;
    spinUnlock();
    if (asGroup) {
      GROUPS.spinUnlock();
    }
    for (; toWake != null; toWake = toWake.nextReleased) {
      toWake.wake();
    }
  }

  /** Moves this object under {@link #GROUPS}, which the caller holds, or back out. */
  final void addGroupWaits(int delta) {
    spinLock();
    groupWaits += delta;
    spinUnlock();
  }

  final void append(Waiter.Link link) {
    link.previous = tail;
    if (tail == null) {
      head = link;
    } else {
      tail.next = link;
    }
    tail = link;
  }

  final void remove(Waiter.Link link) {
    if (link.previous == null) {
      head = link.next;
    } else {
      link.previous.next = link.next;
    }
    if (link.next == null) {
      tail = link.previous;
    } else {
      link.next.previous = link.previous;
    }
  }
}
