package org.tthread.classes;

import java.lang.ref.Cleaner;
import java.util.function.BooleanSupplier;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.ProblemCollector;
import org.tthread.internal.support.Settings;

/** Checking mode's report of a thread that was made and never started. */
final class UnstartedThreads {
  private static final class Collected {
    static final Cleaner CLEANER = Cleaner.create();
  }

  private UnstartedThreads() {}

  /**
   * "Never" is the end of the test, or else the collection of the thread, which {@code isUsed} must
   * not refer to.
   */
  static void watch(TThread thread, BooleanSupplier isUsed) {
    Report.Stack report =
        Report.Stack.of(
            "A thread of the class %s was made and never started. Call start(), or make it with TThread.create"
                .formatted(Lifecycle.typeName(thread)),
            new Throwable());
    ProblemCollector.note(report.toString(), null, isUsed);
    if (Settings.ALWAYS_CHECKING) {
      Collected.CLEANER.register(
          thread,
          () -> {
            if (!isUsed.getAsBoolean()) {
              Log.warnAsync(report);
            }
          });
    }
  }
}
