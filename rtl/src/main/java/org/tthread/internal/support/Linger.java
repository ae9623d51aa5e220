package org.tthread.internal.support;

import java.util.function.BooleanSupplier;

/** Stays awake a moment for something that is about to happen, to save a sleep and a wake-up. */
public final class Linger {
  /** About what sleeping and being woken would cost. */
  public static final long BRIEF_NANOS = 20_000;

  private Linger() {}

  /** Returns whether the condition came true in time. */
  public static boolean until(BooleanSupplier condition, long nanos) {
    long start = Parker.nanoTime();
    while (!condition.getAsBoolean()) {
      if (Parker.nanoTime() - start >= nanos) {
        return false;
      }
      // Yielding, unlike spinning, lets the other thread have this processor if it needs it.
      Parker.yieldProcessor();
    }
    return true;
  }
}
