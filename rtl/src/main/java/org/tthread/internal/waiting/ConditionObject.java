package org.tthread.internal.waiting;

import org.tthread.internal.support.Names;

/** A condition variable, for any lock: a queue that remembers no signal. */
public final class ConditionObject extends WaitObject {
  /** How many waiters the signal in progress may still release; otherwise 0. */
  private int signals;

  /** Releases the longest waiter, if there is one, and returns whether there was. */
  public boolean signal() {
    return release(1);
  }

  /** Releases every waiter. */
  public void signalAll() {
    release(Integer.MAX_VALUE);
  }

  private boolean release(int count) {
    lock();
    try {
      signals = count;
      releaseWaiters();
      return signals < count;
    } finally {
      signals = 0;
      unlock();
    }
  }

  /** Joins the queue. The caller must let go of its lock and go on to {@code awaitAdaptively}. */
  public Waiter join() {
    return enqueue();
  }

  /**
   * Gives up every hold on a mutex, waits for a signal and takes the holds back. Returns the
   * outcome.
   */
  public int await(MutexObject mutex, long nanos) {
    mutex.checkOwner("wait on");
    int outcome;
    int restored;
    try (Wait wait = new Wait(this, nanos)) {
      Waiter waiter = enqueue();
      long holds = mutex.releaseAll();
      try {
        outcome = awaitAdaptively(waiter, wait);
      } finally {
        restored = mutex.restore(holds);
      }
    }
    return restored == ABANDONED ? ABANDONED : outcome;
  }

  @Override
  public boolean isCondition() {
    return true;
  }

  @Override
  boolean isAvailable(Thread thread) {
    return signals > 0;
  }

  @Override
  int take(Thread thread) {
    signals--;
    return SIGNALED;
  }

  @Override
  public String toString() {
    return Names.of("Condition", null, this);
  }
}
