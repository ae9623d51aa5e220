package org.tthread.kernel;

import java.time.Duration;
import org.tthread.internal.support.StackReserve;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.Handle;
import org.tthread.internal.waiting.Handles;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;

/**
 * Something to wait for, such as an event, a mutex, a semaphore or the end of a thread. Delphi:
 * {@code THandle}.
 *
 * <p>What a thread did before it signalled the object happens-before the return of a wait that the
 * signal ended. These waits only block: on the main thread they run no synchronized calls.
 */
@SuppressWarnings("exports") // The base class adds nothing that a user can see.
public abstract class Waitable extends Handle implements AutoCloseable {
  /** The timeout that never ends. 4294967295 means the same. Delphi: {@code INFINITE}. */
  public static final long INFINITE = -1;

  /**
   * For the library's own subclasses, and not API: the parameter's type is not exported.
   *
   * @param object the state behind the handle
   */
  protected Waitable(WaitObject object) {
    super(object);
  }

  /**
   * Waits without limit. Delphi: {@code WaitForSingleObject(Handle, INFINITE)}.
   *
   * @return {@code SIGNALED} or {@code ABANDONED}
   * @throws EDeadlock if the library breaks this wait, which it can only for a mutex or a thread
   * @throws IllegalStateException if this has been freed
   */
  public final TWaitResult waitFor() {
    return await(Timeouts.FOREVER, false);
  }

  /**
   * Waits for a limited time. Delphi: {@code WaitForSingleObject}.
   *
   * @param timeoutMs the limit; 0 polls
   * @return {@code SIGNALED}, {@code TIMEOUT} or {@code ABANDONED}
   * @throws IllegalArgumentException if the timeout is negative and not {@link #INFINITE}
   * @throws IllegalStateException if this has been freed
   */
  public final TWaitResult waitFor(long timeoutMs) {
    return await(Timeouts.toNanos(timeoutMs), false);
  }

  /**
   * As {@link #waitFor(long)}.
   *
   * @param timeout the limit; zero polls
   * @return {@code SIGNALED}, {@code TIMEOUT} or {@code ABANDONED}
   */
  public final TWaitResult waitFor(Duration timeout) {
    return await(Timeouts.toNanos(timeout), false);
  }

  /**
   * As {@link #waitFor(long)}, but an interrupt ends the wait. Not in Delphi.
   *
   * @param timeoutMs the limit; 0 polls
   * @return {@code SIGNALED}, {@code TIMEOUT} or {@code ABANDONED}
   * @throws InterruptedException if the thread is interrupted first; no signal is consumed
   */
  public final TWaitResult waitForInterruptibly(long timeoutMs) throws InterruptedException {
    return awaitInterruptibly(Timeouts.toNanos(timeoutMs));
  }

  /**
   * As {@link #waitForInterruptibly(long)}.
   *
   * @param timeout the limit; zero polls
   * @return {@code SIGNALED}, {@code TIMEOUT} or {@code ABANDONED}
   * @throws InterruptedException if the thread is interrupted first; no signal is consumed
   */
  public final TWaitResult waitForInterruptibly(Duration timeout) throws InterruptedException {
    return awaitInterruptibly(Timeouts.toNanos(timeout));
  }

  private TWaitResult awaitInterruptibly(long nanos) throws InterruptedException {
    Wait.checkInterrupt();
    TWaitResult result = await(nanos, true);
    if (result == TWaitResult.TIMEOUT) {
      Wait.checkInterrupt();
    }
    return result;
  }

  private TWaitResult await(long nanos, boolean interruptible) {
    StackReserve.reserve();
    WaitObject object = Handles.objectOf(this);
    int outcome = object.poll();
    if (outcome == WaitObject.TIMEOUT && nanos > 0) {
      try (Wait wait = new Wait(object, nanos).interruptible(interruptible).breakable(true)) {
        outcome = object.awaitAdaptively(wait);
      }
    }
    return TWaitResult.of(outcome);
  }

  /**
   * Releases the waiters with {@code ABANDONED} and makes this unusable. Freeing again does
   * nothing, and an unnamed object that is never freed leaks nothing. A named one lives on while it
   * has other handles. Delphi: {@code CloseHandle}.
   *
   * @throws IllegalStateException if this belongs to the library, as a thread's handle does
   */
  public final void free() {
    Handles.free(this);
  }

  /** The same as {@link #free}. */
  @Override
  public final void close() {
    free();
  }

  @Override
  public String toString() {
    return Handles.describe(this);
  }
}
