package org.tthread.threading;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.tthread.classes.TThread;
import org.tthread.internal.support.Daemons;
import org.tthread.internal.support.Incidents;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Shutdown;
import org.tthread.kernel.CriticalSection;

/** Logs the failures that nobody asks for. Its daemon thread lives only while there are any. */
final class UnobservedFailures {
  /** Time for a caller that is still starting other tasks to come to its wait. */
  private static final long GRACE_MS = 1_000;

  /** How long a failure that is still being logged may delay the end of the JVM. */
  private static final long EXIT_PATIENCE_MS = 5_000;

  private static final CriticalSection SECTION = new CriticalSection();

  /** Held by the watcher while it has failures in hand that the exit hook cannot see. */
  private static final CriticalSection SWEEPING = new CriticalSection();

  // Guarded by SECTION. A failure is fresh until it has seen one sweep.
  private static final List<Task<?>> FRESH = new ArrayList<>();
  private static final List<Task<?>> DUE = new ArrayList<>();
  private static boolean watching;

  private UnobservedFailures() {}

  static void add(Task<?> task) {
    if (Incidents.areWanted()) {
      Incidents.note(
          task + " failed, and nobody has waited for it", task.failure, () -> task.observed);
    }
    // During the exit it is too late for a hook, and the JVM may halt before any grace is over.
    if ((Shutdown.hasBegun() || !tryWatch(task)) && task.waiters.get() == 0) {
      logUnlessObserved(task);
    }
  }

  /** Returns false if there is no thread to be had. */
  private static boolean tryWatch(Task<?> task) {
    try (var held = SECTION.guard()) {
      if (!watching) {
        Runnable cancelHook = Shutdown.beforeExit(UnobservedFailures::sweepAtExit);
        try {
          Daemons.start("TThread task failures", () -> watch(cancelHook));
        } catch (OutOfMemoryError e) {
          cancelHook.run();
          return false;
        }
        watching = true;
      }
      FRESH.add(task);
      return true;
    }
  }

  private static void watch(Runnable cancelHook) {
    boolean more = true;
    while (more) {
      TThread.sleep(GRACE_MS);
      try (var held = SWEEPING.guard()) {
        more = sweep(false);
      }
    }
    cancelHook.run();
  }

  private static void sweepAtExit() {
    sweep(true);
    if (SWEEPING.tryEnter(EXIT_PATIENCE_MS)) {
      SWEEPING.leave();
    }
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
    unasked.forEach(UnobservedFailures::logUnlessObserved);
    return more;
  }

  private static void logUnlessObserved(Task<?> task) {
    if (!task.observed) {
      Log.lateError(task + " failed, and nobody has waited for it", requireNonNull(task.failure));
    }
  }
}
