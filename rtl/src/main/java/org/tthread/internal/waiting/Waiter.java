package org.tthread.internal.waiting;

import static org.tthread.internal.waiting.WaitObject.ABANDONED;
import static org.tthread.internal.waiting.WaitObject.GROUPS;
import static org.tthread.internal.waiting.WaitObject.SIGNALED;
import static org.tthread.internal.waiting.WaitObject.TIMEOUT;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.SpinPolicy;
import org.tthread.internal.support.Timeouts;

/** A thread's place in the queues of one or more {@link WaitObject}s, for a single wait. */
public final class Waiter {
  private static final int PENDING = -1;

  /** The place in one object's queue. */
  static final class Link {
    final Waiter waiter;
    final WaitObject object;
    @Nullable Link previous;
    @Nullable Link next;

    Link(Waiter waiter, WaitObject object) {
      this.waiter = waiter;
      this.object = object;
    }
  }

  final Thread thread = Thread.currentThread();
  @Nullable Waiter nextReleased;

  private final Link[] links;
  private final boolean needsAll;
  private boolean queued;

  /** Written once, under the objects' lock. */
  private volatile int outcome = PENDING;

  /**
   * Set before the thread first parks, so that one that is released sooner costs no system call.
   */
  private volatile boolean mayBeParked;

  Waiter(WaitObject object) {
    links = new Link[] {new Link(this, object)};
    needsAll = false;
  }

  private Waiter(WaitObject[] objects, boolean needsAll) {
    this.needsAll = needsAll;
    links = new Link[objects.length];
    for (int i = 0; i < links.length; i++) {
      links[i] = new Link(this, objects[i]);
    }
  }

  /** Takes the first of these distinct objects that is available. Returns the outcome. */
  public static int awaitAny(Wait wait, WaitObject... objects) {
    return await(wait, objects, false, Timeouts.FOREVER);
  }

  /** Takes the first of these objects, or all at one instant. Returns the outcome. */
  public static int await(Wait wait, WaitObject[] objects, boolean needsAll, long limitNanos) {
    Waiter waiter = new Waiter(objects, needsAll);
    waiter.begin();
    return waiter.await(wait, limitNanos, null);
  }

  /** Releases this waiter at once if it can, and else queues it. */
  void begin() {
    for (Link link : links) {
      link.object.beforeQueueing();
    }
    lock();
    try {
      countGroupWait(1);
      if (!tryRelease()) {
        for (Link link : links) {
          link.object.append(link);
        }
        queued = true;
      }
    } finally {
      unlock();
    }
  }

  /** Sleeps until released or the wait is over, and leaves every queue. Returns the outcome. */
  int await(Wait wait, long limitNanos, @Nullable SpinPolicy spinPolicy) {
    try {
      if (spinPolicy != null) {
        spinPolicy.spinUntil(() -> outcome != PENDING, wait.remainingNanos());
      }
      mayBeParked = true;
      while (outcome == PENDING && wait.sleep(limitNanos)) {}
    } catch (RuntimeException | Error e) {
      // What was taken on our behalf must not be lost, so being released outranks the failure.
      if (end() == TIMEOUT) {
        throw e;
      }
      return outcome;
    }
    return end();
  }

  private int end() {
    if (outcome == PENDING || links.length > 1) {
      lock();
      try {
        if (outcome == PENDING) {
          finish(TIMEOUT);
        }
        countGroupWait(-1);
      } finally {
        unlock();
      }
    }
    return outcome;
  }

  /** Takes what this waiter wants, if it is there. Called under the objects' lock. */
  boolean tryRelease() {
    int result = needsAll ? takeAll() : takeAny();
    if (result == TIMEOUT) {
      return false;
    }
    finish(result);
    return true;
  }

  void wake() {
    if (mayBeParked) {
      Parker.unpark(thread);
    }
  }

  private int takeAny() {
    for (int i = 0; i < links.length; i++) {
      int result = links[i].object.tryTake(thread);
      if (result != TIMEOUT) {
        return result + i;
      }
    }
    return TIMEOUT;
  }

  private int takeAll() {
    boolean available = true;
    for (Link link : links) {
      if (link.object.isClosed()) {
        return ABANDONED;
      }
      available &= link.object.isAvailable(thread);
    }
    if (!available) {
      return TIMEOUT;
    }
    int result = SIGNALED;
    for (Link link : links) {
      result = Math.max(result, link.object.take(thread));
    }
    return result;
  }

  private void finish(int result) {
    if (queued) {
      for (Link link : links) {
        link.object.remove(link);
      }
    }
    outcome = result;
  }

  private void countGroupWait(int delta) {
    if (links.length > 1) {
      for (Link link : links) {
        link.object.addGroupWaits(delta);
      }
    }
  }

  private void lock() {
    if (links.length > 1) {
      GROUPS.spinLock();
    } else {
      links[0].object.lock();
    }
  }

  private void unlock() {
    if (links.length > 1) {
      GROUPS.spinUnlock();
    } else {
      links[0].object.unlock();
    }
  }
}
