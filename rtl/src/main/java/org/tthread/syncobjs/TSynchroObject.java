package org.tthread.syncobjs;

import java.time.Duration;
import org.tthread.internal.support.Timeouts;
import org.tthread.kernel.TWaitResult;
import org.tthread.kernel.Waitable;

/**
 * The base of the synchronization classes. Delphi: {@code TSynchroObject}.
 *
 * <p>Using an object that has been freed throws {@link IllegalStateException}.
 */
public abstract class TSynchroObject implements AutoCloseable {
  /** For subclasses. Delphi: {@code Create}. */
  protected TSynchroObject() {}

  /** Waits without limit, and takes the object. Delphi: {@code Acquire}. */
  public void acquire() {
    waitFor();
  }

  /** Gives the object back; does nothing if it is not one that is held. Delphi: {@code Release}. */
  public void release() {}

  /**
   * Waits without limit, and takes the object. Delphi: {@code WaitFor}.
   *
   * @return {@code SIGNALED} or {@code ABANDONED}
   */
  public TWaitResult waitFor() {
    return waitFor(Waitable.INFINITE);
  }

  /**
   * Waits for a limited time, and takes the object. Delphi: {@code WaitFor}.
   *
   * @param timeoutMs the limit; 0 polls
   * @return {@code SIGNALED}, {@code TIMEOUT} or {@code ABANDONED}
   * @throws IllegalArgumentException if the timeout is negative and not {@link Waitable#INFINITE}
   */
  public abstract TWaitResult waitFor(long timeoutMs);

  /**
   * As {@link #waitFor(long)}.
   *
   * @param timeout the limit; zero polls
   * @return {@code SIGNALED}, {@code TIMEOUT} or {@code ABANDONED}
   */
  public TWaitResult waitFor(Duration timeout) {
    return waitFor(Timeouts.toMillis(timeout));
  }

  /**
   * Makes the object unusable. Freeing again does nothing. Delphi: {@code Free}.
   *
   * @throws IllegalStateException if it is a lock that is held
   */
  public abstract void free();

  /** The same as {@link #free}. */
  @Override
  public final void close() {
    free();
  }
}
