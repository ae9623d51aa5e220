package org.tthread.internal.support;

import java.util.function.BooleanSupplier;

/** Shadows the library's class of this name, which would linger for ever on a stopped clock. */
public final class Linger {
  public static void giveWay(int attempt) {}

  public boolean until(BooleanSupplier condition, long nanos) {
    return condition.getAsBoolean();
  }
}
