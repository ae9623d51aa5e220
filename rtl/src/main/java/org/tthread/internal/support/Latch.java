package org.tthread.internal.support;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** A spin lock for a few instructions that neither block nor call foreign code. Not re-entrant. */
public class Latch {
  private static final VarHandle TAKEN = Fields.handle(MethodHandles.lookup(), "taken", int.class);

  /** Outlasts any holder that is running; one that takes longer has lost its processor. */
  private static final int SPINS = Parker.MULTIPROCESSOR ? 64 : 0;

  private volatile int taken;

  public final void latch() {
    for (int attempt = 0; taken != 0 || !TAKEN.compareAndSet(this, 0, 1); attempt++) {
      if (attempt < SPINS) {
        Parker.spin(1);
      } else {
        Linger.giveWay(attempt - SPINS);
      }
    }
  }

  public final void unlatch() {
    // A release store is enough: contenders poll, so there is no wake-up to order after it.
    TAKEN.setRelease(this, 0);
  }
}
