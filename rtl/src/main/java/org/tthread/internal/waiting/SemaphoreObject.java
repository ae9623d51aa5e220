package org.tthread.internal.waiting;

import org.tthread.internal.support.Names;

/** The state of a counting semaphore. */
public final class SemaphoreObject extends WaitObject {
  private final int maximum;

  /** Guarded by the lock. */
  private int count;

  /** Creates a semaphore, from counts that are {@linkplain #isValid valid}. */
  public SemaphoreObject(int initialCount, int maximumCount) {
    count = initialCount;
    maximum = maximumCount;
  }

  /** Whether a semaphore can have these counts. */
  public static boolean isValid(int initialCount, int maximumCount) {
    return maximumCount > 0 && initialCount >= 0 && initialCount <= maximumCount;
  }

  /** Adds a positive amount. Returns the previous count, or -1 if that would pass the maximum. */
  public int release(int amount) {
    lock();
    try {
      int previous = count;
      if (amount > maximum - previous) {
        return -1;
      }
      count += amount;
      releaseWaiters();
      return previous;
    } finally {
      unlock();
    }
  }

  /** Returns the count. */
  public int count() {
    lock();
    try {
      return count;
    } finally {
      unlock();
    }
  }

  @Override
  boolean isAvailable(Thread thread) {
    return count > 0;
  }

  @Override
  int take(Thread thread) {
    count--;
    return SIGNALED;
  }

  @Override
  public String toString() {
    return Names.of("Semaphore", name, this);
  }
}
