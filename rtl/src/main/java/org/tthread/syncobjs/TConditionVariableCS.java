package org.tthread.syncobjs;

import java.time.Duration;
import org.tthread.internal.locks.ConditionWait;
import org.tthread.internal.support.Timeouts;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.TWaitResult;
import org.tthread.kernel.Waitable;

/** A condition variable for critical sections. Delphi: {@code TConditionVariableCS}. */
public class TConditionVariableCS extends TConditionVariable {

  /** Creates one. Delphi: {@code Create}. */
  public TConditionVariableCS() {}

  /**
   * Gives up every hold on a lock, waits for a release without limit, and takes the holds back.
   * Delphi: {@code WaitFor}.
   *
   * @param lock the lock
   * @return {@code SIGNALED}, or {@code ABANDONED} if this was freed meanwhile
   * @throws IllegalMonitorStateException if the current thread does not hold the lock
   */
  public TWaitResult waitFor(TCriticalSection lock) {
    return waitFor(lock, Waitable.INFINITE);
  }

  /**
   * As {@link #waitFor(TCriticalSection)}, for a limited time.
   *
   * @param lock the lock
   * @param timeoutMs the limit; 0 polls
   * @return {@code SIGNALED}, {@code TIMEOUT}, or {@code ABANDONED} if this was freed meanwhile
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public TWaitResult waitFor(TCriticalSection lock, long timeoutMs) {
    return waitFor(lock.section, timeoutMs);
  }

  /**
   * As {@link #waitFor(TCriticalSection, long)}.
   *
   * @param lock the lock
   * @param timeout the limit; zero polls
   * @return {@code SIGNALED}, {@code TIMEOUT}, or {@code ABANDONED} if this was freed meanwhile
   */
  public TWaitResult waitFor(TCriticalSection lock, Duration timeout) {
    return waitFor(lock, Timeouts.toMillis(timeout));
  }

  /**
   * Gives up every hold on a lock, waits for a release without limit, and takes the holds back.
   * Delphi: {@code WaitFor}.
   *
   * @param lock the lock
   * @return {@code SIGNALED}, or {@code ABANDONED} if this was freed meanwhile
   * @throws IllegalMonitorStateException if the current thread does not hold the lock
   */
  public TWaitResult waitFor(CriticalSection lock) {
    return waitFor(lock, Waitable.INFINITE);
  }

  /**
   * As {@link #waitFor(CriticalSection)}, for a limited time.
   *
   * @param lock the lock
   * @param timeoutMs the limit; 0 polls
   * @return {@code SIGNALED}, {@code TIMEOUT}, or {@code ABANDONED} if this was freed meanwhile
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public TWaitResult waitFor(CriticalSection lock, long timeoutMs) {
    return THandleObject.result(
        ConditionWait.await(waiters(), lock, Timeouts.toNanos(timeoutMs), false));
  }

  /**
   * As {@link #waitFor(CriticalSection, long)}.
   *
   * @param lock the lock
   * @param timeout the limit; zero polls
   * @return {@code SIGNALED}, {@code TIMEOUT}, or {@code ABANDONED} if this was freed meanwhile
   */
  public TWaitResult waitFor(CriticalSection lock, Duration timeout) {
    return waitFor(lock, Timeouts.toMillis(timeout));
  }
}
