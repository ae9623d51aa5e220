package org.tthread.internal.watchdog;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.WaitKind;

/**
 * What a wait is for: all that the watchdog knows of it. Any thread may ask, and no answer blocks.
 * Its {@code toString} completes the phrase "waits for".
 */
public interface Blocker {

  default WaitKind kind() {
    return WaitKind.SIGNAL;
  }

  /**
   * Returns the threads that must move before the wait can end; none if any thread could end it.
   */
  default List<Thread> holders() {
    return List.of();
  }

  /** Whether one of the {@link #holders} is enough to end the wait. */
  default boolean anyHolderSuffices() {
    return false;
  }

  /** Says what a holder is to the waiter, to follow its name in a report. */
  default String holderRole() {
    return kind() == WaitKind.LOCK ? "holds " + this : "is being waited for";
  }

  /** Returns a likely cause of a long wait, for the warning. */
  default @Nullable String hint() {
    return null;
  }

  /** Whether something has happened that no wake-up announces, so that a waiter should look. */
  default boolean needsRecheck() {
    return false;
  }

  /**
   * Looks for what no wake-up announces, and acts on it. Runs on the waiting thread, which keeps
   * its place in the queue: a few times early in the wait, and then whenever {@link #needsRecheck}
   * is found true. An exception ends the wait.
   */
  default void recheck() {}

  /**
   * Whether a {@code ForkJoinPool} should replace the waiter, as it does for the JDK's conditions.
   */
  default boolean isCondition() {
    return false;
  }

  /** Returns the object that thread dumps show the waiter parked on. */
  default Object parkBlocker() {
    return this;
  }
}
