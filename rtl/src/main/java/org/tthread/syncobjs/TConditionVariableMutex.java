package org.tthread.syncobjs;

import java.time.Duration;
import org.tthread.internal.support.Timeouts;
import org.tthread.kernel.TWaitResult;
import org.tthread.kernel.Waitable;

/** A condition variable for mutexes. Delphi: {@code TConditionVariableMutex}. */
public class TConditionVariableMutex extends TConditionVariable {

  /** Creates one. Delphi: {@code Create}. */
  public TConditionVariableMutex() {}

  /**
   * Gives up every hold on a lock, waits for a release without limit, and takes the holds back.
   * Delphi: {@code WaitFor}.
   *
   * @param lock the lock
   * @return {@code SIGNALED}, or {@code ABANDONED} if this was freed meanwhile or the mutex was
   *     abandoned
   * @throws IllegalMonitorStateException if the current thread does not hold the lock
   */
  public TWaitResult waitFor(TMutex lock) {
    return waitFor(lock, Waitable.INFINITE);
  }

  /**
   * As {@link #waitFor(TMutex)}, for a limited time.
   *
   * @param lock the lock
   * @param timeoutMs the limit; 0 polls
   * @return {@code SIGNALED}, {@code TIMEOUT}, or {@code ABANDONED} if this was freed meanwhile or
   *     the mutex was abandoned
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public TWaitResult waitFor(TMutex lock, long timeoutMs) {
    return THandleObject.result(waiters().await(lock.mutex(), Timeouts.toNanos(timeoutMs)));
  }

  /**
   * As {@link #waitFor(TMutex, long)}.
   *
   * @param lock the lock
   * @param timeout the limit; zero polls
   * @return {@code SIGNALED}, {@code TIMEOUT}, or {@code ABANDONED} if this was freed meanwhile or
   *     the mutex was abandoned
   */
  public TWaitResult waitFor(TMutex lock, Duration timeout) {
    return waitFor(lock, Timeouts.toMillis(timeout));
  }
}
