package org.tthread.syncobjs;

/** A semaphore whose count can be read. Delphi: {@code TLightweightSemaphore}. */
public class TLightweightSemaphore extends TSemaphore {

  /**
   * Creates a semaphore with no maximum. Delphi: {@code Create(AInitialCount)}.
   *
   * @param initialCount 0 or more
   * @throws IllegalArgumentException if a count is out of range
   */
  public TLightweightSemaphore(int initialCount) {
    this(initialCount, Integer.MAX_VALUE);
  }

  /**
   * Creates a semaphore. Delphi: {@code Create(AInitialCount, AMaxCount)}.
   *
   * @param initialCount from 0 to the maximum
   * @param maximumCount at least 1
   * @throws IllegalArgumentException if a count is out of range
   */
  public TLightweightSemaphore(int initialCount, int maximumCount) {
    super(initialCount, maximumCount);
  }

  /**
   * Returns the count. Delphi: {@code CurrentCount}.
   *
   * @return the count
   */
  public int getCurrentCount() {
    return semaphore().count();
  }

  /**
   * Returns how many threads are waiting. Delphi: {@code BlockedCount}.
   *
   * @return the number
   */
  public int getBlockedCount() {
    return object().waiterCount();
  }
}
