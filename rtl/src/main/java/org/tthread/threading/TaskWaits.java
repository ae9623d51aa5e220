package org.tthread.threading;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.SpinPolicy;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.MultipleWait;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.watchdog.Blocker;

/** Every wait of this package. */
final class TaskWaits {

  private static final SpinPolicy SPIN_POLICY = new SpinPolicy();

  private TaskWaits() {}

  /** Waits for all, then throws for failures, else for a cancellation. Returns false on timeout. */
  static boolean all(List<Task<?>> tasks, long nanos) {
    long start = Parker.nanoTime();
    tasks.forEach(task -> task.waiters.incrementAndGet());
    try {
      for (Task<?> task : tasks) {
        if (nanos == Timeouts.FOREVER && Thread.currentThread() instanceof PoolThread thread) {
          thread.runInstead(task);
        }
        if (!await(task.done, Timeouts.remaining(nanos, start))) {
          return false;
        }
      }
      throwOutcome(tasks);
      return true;
    } finally {
      tasks.forEach(task -> task.waiters.decrementAndGet());
    }
  }

  private static void throwOutcome(List<Task<?>> tasks) {
    List<Throwable> failures = new ArrayList<>();
    for (Task<?> task : tasks) {
      if (task.failure != null) {
        task.observed = true;
        failures.add(task.failure);
      }
    }
    if (!failures.isEmpty()) {
      throw EAggregateException.of(failures);
    }
    tasks.forEach(Task::checkCanceled);
  }

  /** Returns the index of the first task that has ended, or -1 on timeout. */
  static int any(List<Task<?>> tasks, long nanos) {
    checkArgument(!tasks.isEmpty(), "waitForAny needs at least one task");
    if (firstEnded(tasks) < 0 && nanos > 0) {
      // Any number of tasks may be listed, more than one wait can queue for, so they tell us.
      EventObject anyEnded = new EventObject(true, false);
      Runnable listener = anyEnded::set;
      Blocker group = new MultipleWait(tasks.stream().map(task -> task.done).toList(), false);
      try (Wait wait = new Wait(group, nanos).breakable(true)) {
        tasks.forEach(task -> task.addListener(listener));
        CallSingletons.RUNNER.await(wait, anyEnded);
      } finally {
        tasks.forEach(task -> task.removeListener(listener));
      }
    }
    return firstEnded(tasks);
  }

  private static int firstEnded(List<Task<?>> tasks) {
    return IntStream.range(0, tasks.size())
        .filter(i -> tasks.get(i).done.isSet())
        .findFirst()
        .orElse(-1);
  }

  /**
   * Waits for an event that stays set, running calls on the main thread. Returns whether it is set.
   */
  static boolean await(EventObject event, long nanos) {
    if (SPIN_POLICY.spinUntil(event::isSet, nanos) || nanos == 0) {
      return event.isSet();
    }
    return CallSingletons.RUNNER.await(event, nanos);
  }
}
