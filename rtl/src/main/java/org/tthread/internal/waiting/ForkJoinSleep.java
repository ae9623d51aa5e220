package org.tthread.internal.waiting;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import org.tthread.internal.support.Parker;

/** A sleep on a thread of somebody's {@link ForkJoinPool}, which may put another in its place. */
record ForkJoinSleep(Object blocker, long timeoutNanos, long recheckNanos)
    implements ForkJoinPool.ManagedBlocker {
  /** The pool retires an idle stand-in, and starts another only when it is told again. */
  private static final long REMIND_NANOS = 2_000_000_000;

  /** As {@link Parker#park}. */
  void park() {
    try {
      ForkJoinPool.managedBlock(this);
    } catch (InterruptedException | RejectedExecutionException | OutOfMemoryError e) {
      block(); // There is no stand-in to be had.
    }
  }

  @Override
  public boolean block() {
    Parker.park(blocker, timeoutNanos, Math.min(recheckNanos, REMIND_NANOS));
    return true;
  }

  @Override
  public boolean isReleasable() {
    return false;
  }
}
