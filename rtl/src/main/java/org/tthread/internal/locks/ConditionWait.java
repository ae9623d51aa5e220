package org.tthread.internal.locks;

import org.tthread.internal.waiting.ConditionObject;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.Waiter;

/** Joins a section to a condition. Not a method of the section, which users would inherit. */
public final class ConditionWait {
  private ConditionWait() {}

  /**
   * Gives up every hold on {@code section}, waits for a signal and takes the holds back. Returns
   * the outcome.
   *
   * @throws IllegalMonitorStateException if the current thread is not inside the section
   */
  public static int await(
      ConditionObject condition, AbstractSection section, long nanos, boolean interruptible) {
    section.checkOwner("wait on");
    try (Wait wait = new Wait(condition, nanos).interruptible(interruptible)) {
      // Queued before the section is free, so whoever enters it next finds us.
      Waiter waiter = condition.join();
      int holds = section.releaseAll();
      try {
        return condition.awaitAdaptively(waiter, wait);
      } finally {
        section.restore(holds);
      }
    }
  }
}
