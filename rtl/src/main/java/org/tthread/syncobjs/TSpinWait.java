package org.tthread.syncobjs;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.SpinPolicy;
import org.tthread.internal.support.Timeouts;
import org.tthread.kernel.Waitable;

/**
 * One thread's polling loop, which spins at first, then yields, and at last sleeps a millisecond a
 * round. Delphi: {@code TSpinWait}.
 */
public final class TSpinWait {
  /** The spins double each round, to 512 in the last: about what a sleep would cost in all. */
  private static final int SPIN_ROUNDS = 10;

  private static final int YIELD_ROUNDS = 20;

  private int count;

  /** Creates one. In Delphi a variable is one, after {@code Reset}. */
  public TSpinWait() {}

  /** Waits one round. Delphi: {@code SpinCycle}. */
  public void spinCycle() {
    if (!nextSpinCycleWillYield()) {
      Parker.spin(1 << count);
    } else if (count < SPIN_ROUNDS + YIELD_ROUNDS) {
      SpinPolicy.backOff(0);
    } else {
      Parker.nap();
    }
    if (count < Integer.MAX_VALUE) {
      count++;
    }
  }

  /** Starts again with the shortest round. Delphi: {@code Reset}. */
  public void reset() {
    count = 0;
  }

  /**
   * Returns the number of rounds so far. Delphi: {@code Count}.
   *
   * @return the number
   */
  public int getCount() {
    return count;
  }

  /**
   * Tells whether the next round gives up the processor. Delphi: {@code NextSpinCycleWillYield}.
   *
   * @return whether it does
   */
  public boolean nextSpinCycleWillYield() {
    return count >= SPIN_ROUNDS || !Parker.MULTIPROCESSOR;
  }

  /**
   * Polls until a condition holds. Delphi: {@code SpinUntil}.
   *
   * @param condition the condition
   */
  public static void spinUntil(BooleanSupplier condition) {
    spinUntil(condition, Waitable.INFINITE);
  }

  /**
   * Polls until a condition holds, for a limited time. Delphi: {@code SpinUntil}.
   *
   * @param condition the condition
   * @param timeoutMs the limit; 0 polls
   * @return whether it holds
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public static boolean spinUntil(BooleanSupplier condition, long timeoutMs) {
    long nanos = Timeouts.toNanos(timeoutMs);
    long start = Parker.nanoTime();
    TSpinWait rounds = new TSpinWait();
    while (!condition.getAsBoolean()) {
      if (Timeouts.remaining(nanos, start) == 0) {
        return false;
      }
      rounds.spinCycle();
    }
    return true;
  }

  /**
   * As {@link #spinUntil(BooleanSupplier, long)}.
   *
   * @param condition the condition
   * @param timeout the limit; zero polls
   * @return whether it holds
   */
  public static boolean spinUntil(BooleanSupplier condition, Duration timeout) {
    return spinUntil(condition, Timeouts.toMillis(timeout));
  }
}
