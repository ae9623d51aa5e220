package org.tthread.syncobjs;

import java.time.Duration;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Timeouts;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.Waitable;

/**
 * A lock that is not re-entrant. It always knows its owner, and sleeps when spinning does not pay.
 * Delphi: {@code TSpinLock}.
 */
public final class TSpinLock {
  private final CriticalSection section = new CriticalSection();

  /** Creates a lock. Delphi: {@code Create(True)}. */
  public TSpinLock() {}

  /**
   * Enters, waiting for as long as it takes. Delphi: {@code Enter}.
   *
   * @throws ELockRecursionException if the current thread is inside
   */
  public void enter() {
    tryEnter(Waitable.INFINITE);
  }

  /**
   * Enters, if that needs no wait. Delphi: {@code TryEnter}.
   *
   * @return whether it did
   */
  public boolean tryEnter() {
    return tryEnter(0);
  }

  /**
   * Enters, waiting for a limited time. Delphi: {@code TryEnter(Timeout)}.
   *
   * @param timeoutMs the limit; 0 polls
   * @return whether it did
   * @throws ELockRecursionException if the current thread is inside and there is no limit; with
   *     one, the result is false
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public boolean tryEnter(long timeoutMs) {
    if (isLockedByCurrentThread()) {
      if (Timeouts.toNanos(timeoutMs) != Timeouts.FOREVER) {
        return false;
      }
      throw new ELockRecursionException(
          Names.refusal("enter", this, "this thread is inside already"));
    }
    return section.tryEnter(timeoutMs);
  }

  /**
   * As {@link #tryEnter(long)}.
   *
   * @param timeout the limit; zero polls
   * @return whether it did
   */
  public boolean tryEnter(Duration timeout) {
    return tryEnter(Timeouts.toMillis(timeout));
  }

  /**
   * Leaves. Delphi: {@code Exit}.
   *
   * @throws IllegalMonitorStateException if the current thread is not inside
   */
  public void exit() {
    section.leave();
  }

  /**
   * Tells whether any thread is inside. Delphi: {@code IsLocked}.
   *
   * @return whether one is
   */
  public boolean isLocked() {
    return section.getRecursionCount() > 0;
  }

  /**
   * Tells whether this thread is inside. Delphi: {@code IsLockedByCurrentThread}.
   *
   * @return whether it is
   */
  public boolean isLockedByCurrentThread() {
    return section.getOwningThread() == Thread.currentThread();
  }

  @Override
  public String toString() {
    return section.toString();
  }
}
