package org.tthread.internal.waiting;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import org.tthread.internal.support.Parker;

/** A thread of the task pool, which puts another in its place while it sleeps in a {@link Wait}. */
public abstract class PoolWorker extends ForkJoinWorkerThread {
  /** Most waits are over sooner than this, and not worth a thread. */
  private static final long UNMANAGED_NANOS = 1_000_000;

  /** The pool retires an idle stand-in, and starts another only when it is told again. */
  private static final long REMIND_NANOS = 2_000_000_000;

  /** Creates a worker. */
  protected PoolWorker(ForkJoinPool pool) {
    super(pool);
  }

  /** As {@link Parker#park}, for a wait that has lasted {@code elapsed} so far. */
  static void park(Object blocker, long timeoutNanos, long recheckNanos, long elapsed) {
    if (elapsed < UNMANAGED_NANOS) {
      Parker.park(blocker, timeoutNanos, Math.min(recheckNanos, UNMANAGED_NANOS - elapsed));
      return;
    }
    ForkJoinPool.ManagedBlocker sleep =
        new ForkJoinPool.ManagedBlocker() {
          @Override
          public boolean block() {
            Parker.park(blocker, timeoutNanos, Math.min(recheckNanos, REMIND_NANOS));
            return true;
          }

          @Override
          public boolean isReleasable() {
            return false;
          }
        };
    try {
      ForkJoinPool.managedBlock(sleep);
    } catch (InterruptedException | OutOfMemoryError e) {
      // There is no stand-in to be had. The caller looks at what it waits for, and comes back.
      Parker.nap();
    }
  }
}
