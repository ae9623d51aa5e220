package org.tthread.threading;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.tthread.internal.support.JvmShutdown;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.ProblemCollector;
import org.tthread.internal.support.Scheduler;
import org.tthread.kernel.CriticalSection;

/** Logs the failures of tasks that nobody asks for. */
final class UnobservedFailures {
  /** Time for a caller that is still starting other tasks to come to its wait. */
  private static final long GRACE_NANOS = 1_000_000_000;

  private static final UnobservedFailures INSTANCE = new UnobservedFailures();

  private final CriticalSection section = new CriticalSection();

  // Guarded by the section. A failure is fresh until it has seen one sweep.
  private final List<Task<?>> fresh = new ArrayList<>();
  private final List<Task<?>> due = new ArrayList<>();

  private UnobservedFailures() {}

  static void add(Task<?> task) {
    if (ProblemCollector.isAnyOpen()) {
      ProblemCollector.note(describe(task), task.failure, () -> task.observed);
    }
    // During the exit it is too late for a hook, and the JVM may halt before any grace is over.
    if ((JvmShutdown.hasBegun() || !INSTANCE.tryKeep(task)) && task.waiters.get() == 0) {
      logUnlessObserved(task);
    }
  }

  /** Returns false if there is no thread to be had. */
  private boolean tryKeep(Task<?> task) {
    try (var held = section.guard()) {
      if (fresh.isEmpty() && due.isEmpty()) {
        Runnable cancelHook = JvmShutdown.beforeExit(this::sweepAtExit);
        try {
          sweepLater(cancelHook);
        } catch (OutOfMemoryError e) {
          cancelHook.run();
          return false;
        }
      }
      fresh.add(task);
      return true;
    }
  }

  private void sweepLater(Runnable cancelHook) {
    Scheduler.HOUSEKEEPING.schedule(() -> sweep(cancelHook), GRACE_NANOS);
  }

  /** Logs the due failures for which nobody is waiting, and makes the others due. */
  private void sweep(Runnable cancelHook) {
    try (var held = section.guard()) {
      List<Task<?>> unasked =
          due.stream().filter(task -> !task.observed && task.waiters.get() == 0).toList();
      // Not on this thread, which an appender might hold up.
      if (!unasked.isEmpty()
          && Log.async(() -> unasked.forEach(UnobservedFailures::logUnlessObserved))) {
        due.removeAll(Set.copyOf(unasked));
      }
      due.addAll(fresh);
      fresh.clear();
      due.removeIf(task -> task.observed);
      if (due.isEmpty()) {
        cancelHook.run();
      } else {
        sweepLater(cancelHook);
      }
    }
  }

  private void sweepAtExit() {
    List<Task<?>> all = new ArrayList<>();
    try (var held = section.guard()) {
      all.addAll(due);
      all.addAll(fresh);
      due.clear();
      fresh.clear();
    }
    all.forEach(UnobservedFailures::logUnlessObserved);
    Log.flush();
  }

  private static void logUnlessObserved(Task<?> task) {
    if (!task.observed) {
      Log.lateError(describe(task), requireNonNull(task.failure));
    }
  }

  private static String describe(Task<?> task) {
    return task + " failed, and nobody has waited for it";
  }
}
