package org.tthread.internal.support;

import java.util.function.BooleanSupplier;

/** Shadows the library's class of this name, which would spinPolicy for ever on a stopped clock. */
public final class SpinPolicy {
  public static void backOff(int attempt) {}

  public boolean spinUntil(BooleanSupplier condition, long nanos) {
    return condition.getAsBoolean();
  }
}
