package org.tthread.syncobjs;

import java.time.Duration;
import org.tthread.internal.locks.ReadWriteCore;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Timeouts;
import org.tthread.kernel.Waitable;

/**
 * A lock for many readers or one writer in which only reads nest. What would hang in Delphi, a
 * writer that asks again or a reader that asks to write, throws. Delphi: {@code TLightweightMREW}.
 */
public final class TLightweightMREW {
  private final ReadWriteCore core = new ReadWriteCore("TLightweightMREW", null);

  /** Creates a lock. In Delphi a variable is one. */
  public TLightweightMREW() {}

  /**
   * Takes a read hold, waiting while another thread writes. Delphi: {@code BeginRead}.
   *
   * @throws ELockRecursionException if the current thread is writing
   */
  public void beginRead() {
    tryBeginRead(Waitable.INFINITE);
  }

  /**
   * Takes a read hold, if that needs no wait. Delphi: {@code TryBeginRead}.
   *
   * @return whether it did
   */
  public boolean tryBeginRead() {
    return tryBeginRead(0);
  }

  /**
   * Takes a read hold, waiting for a limited time. Delphi: {@code TryBeginRead(Timeout)}.
   *
   * @param timeoutMs the limit; 0 polls
   * @return whether it did
   * @throws ELockRecursionException if the current thread is writing and there is no limit; with
   *     one, the result is false
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public boolean tryBeginRead(long timeoutMs) {
    long nanos = Timeouts.toNanos(timeoutMs);
    return !isReentry(core.isWriting(), nanos, "read") && core.beginRead(nanos);
  }

  /**
   * As {@link #tryBeginRead(long)}.
   *
   * @param timeout the limit; zero polls
   * @return whether it did
   */
  public boolean tryBeginRead(Duration timeout) {
    return tryBeginRead(Timeouts.toMillis(timeout));
  }

  /**
   * Gives up one read hold. Delphi: {@code EndRead}.
   *
   * @throws IllegalMonitorStateException if the current thread has none
   */
  public void endRead() {
    core.endRead();
  }

  /**
   * Takes the write hold, waiting while another thread reads or writes. Delphi: {@code BeginWrite}.
   *
   * @throws ELockRecursionException if the current thread is reading or writing
   */
  public void beginWrite() {
    tryBeginWrite(Waitable.INFINITE);
  }

  /**
   * Takes the write hold, if that needs no wait. Delphi: {@code TryBeginWrite}.
   *
   * @return whether it did
   */
  public boolean tryBeginWrite() {
    return tryBeginWrite(0);
  }

  /**
   * Takes the write hold, waiting for a limited time. Delphi: {@code TryBeginWrite(Timeout)}.
   *
   * @param timeoutMs the limit; 0 polls
   * @return whether it did
   * @throws ELockRecursionException if the current thread is reading or writing and there is no
   *     limit; with one, the result is false
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public boolean tryBeginWrite(long timeoutMs) {
    long nanos = Timeouts.toNanos(timeoutMs);
    return !isReentry(core.isWriting() || core.isReading(), nanos, "write")
        && core.tryBeginWrite(nanos);
  }

  /**
   * As {@link #tryBeginWrite(long)}.
   *
   * @param timeout the limit; zero polls
   * @return whether it did
   */
  public boolean tryBeginWrite(Duration timeout) {
    return tryBeginWrite(Timeouts.toMillis(timeout));
  }

  /**
   * Gives up the write hold. Delphi: {@code EndWrite}.
   *
   * @throws IllegalMonitorStateException if the current thread does not have it
   */
  public void endWrite() {
    core.endWrite();
  }

  /** Throws for a re-entry that would hang. One with a limit just fails. */
  private boolean isReentry(boolean held, long nanos, String action) {
    if (held && nanos == Timeouts.FOREVER) {
      throw new ELockRecursionException(
          Names.refusal(action, this, "this thread holds it already"));
    }
    return held;
  }

  @Override
  public String toString() {
    return core.toString();
  }
}
