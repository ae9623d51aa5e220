package org.tthread.internal.support;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** A spin lock for a few instructions that neither block nor call foreign code. Not re-entrant. */
public class SpinLock {
  private static final VarHandle TAKEN =
      VarHandles.handle(MethodHandles.lookup(), "taken", int.class);

  /** Outlasts any holder that is running; one that takes longer has lost its processor. */
  private static final int SPINS = Parker.MULTIPROCESSOR ? 64 : 0;

  private volatile int taken;

  public final void spinLock() {
    for (int attempt = 0; taken != 0 || !TAKEN.compareAndSet(this, 0, 1); attempt++) {
      if (attempt < SPINS) {
        Parker.spin(1);
      } else {
        SpinPolicy.backOff(attempt - SPINS);
      }
    }
  }

  public final void spinUnlock() {
    // A release store is enough: contenders poll, so there is no wake-up to order after it.
    TAKEN.setRelease(this, 0);
  }
}
