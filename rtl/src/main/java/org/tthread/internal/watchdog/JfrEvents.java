package org.tthread.internal.watchdog;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.FreezeReport;

/**
 * Tells the flight recorder, if one is running. Even loading an event class starts its machinery.
 */
final class JfrEvents {
  private static final boolean PRESENT = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

  private JfrEvents() {}

  /** Returns what to run when the wait ends, if a recording wants it. */
  static @Nullable Runnable beginLongWait(Blocker blocker, long start) {
    return isOn() ? LongWaitEvent.begin(blocker, start) : null;
  }

  static void freeze(FreezeReport report, long nanos) {
    if (isOn()) {
      FreezeEvent.commit(report, nanos);
    }
  }

  private static boolean isOn() {
    return PRESENT && jdk.jfr.FlightRecorder.isInitialized();
  }
}
