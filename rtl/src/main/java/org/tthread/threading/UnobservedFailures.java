package org.tthread.threading;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.tthread.classes.TThread;
import org.tthread.internal.Log;
import org.tthread.internal.Shutdown;
import org.tthread.kernel.CriticalSection;

/** Logs the failures that nobody asks for. Its daemon thread lives only while there are any. */
final class UnobservedFailures {
  /** Time for a caller that is still starting other tasks to come to its wait. */
  private static final long GRACE_MS = 1_000;

  private static final CriticalSection SECTION = new CriticalSection();

  // Guarded by SECTION. A failure is fresh until it has seen one sweep.
  private static final List<Task<?>> FRESH = new ArrayList<>();
  private static final List<Task<?>> DUE = new ArrayList<>();
  private static boolean watching;

  private UnobservedFailures() {}

  static void add(Task<?> task) {
    try (var held = SECTION.guard()) {
      FRESH.add(task);
      if (!watching) {
        Runnable cancelHook = Shutdown.beforeExit(() -> sweep(true));
        Thread watcher =
            new Thread(null, () -> watch(cancelHook), "TThread task failures", 0, false);
        watcher.setDaemon(true);
        watcher.start();
        watching = true;
      }
    }
  }

  private static void watch(Runnable cancelHook) {
    do {
      TThread.sleep(GRACE_MS);
    } while (sweep(false));
    cancelHook.run();
  }

  /** Returns whether any failure is left to watch. */
  private static boolean sweep(boolean exiting) {
    List<Task<?>> unasked = new ArrayList<>();
    boolean more;
    try (var held = SECTION.guard()) {
      for (Task<?> task : DUE) {
        (task.waiters.get() == 0 ? unasked : FRESH).add(task);
      }
      DUE.clear();
      (exiting ? unasked : DUE).addAll(FRESH);
      FRESH.clear();
      DUE.removeIf(task -> task.observed);
      more = !DUE.isEmpty();
      watching = more;
    }
    for (Task<?> task : unasked) {
      if (!task.observed) {
        Log.error(
            "{} failed, {}", task, "and nobody has waited for it", requireNonNull(task.failure));
      }
    }
    return more;
  }
}
