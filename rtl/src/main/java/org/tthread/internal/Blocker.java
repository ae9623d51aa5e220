package org.tthread.internal;

import java.util.List;

/** What a {@link Wait} is for. Its {@code toString} completes the phrase "waits for". */
public interface Blocker {
  /**
   * Returns the threads that must move before the wait can end; none if any thread could end it.
   */
  default List<Thread> holders() {
    return List.of();
  }

  /** Whether a sleeping waiter should wake now and then to call {@link #recheck}. */
  default boolean isWatched() {
    return false;
  }

  /**
   * Looks for what no wake-up announces, and acts on it. Runs on the waiting thread, which keeps
   * its place in the queue. An exception ends the wait.
   */
  default void recheck() {}

  /** Returns the object that thread dumps show the waiter parked on. */
  default Object parkBlocker() {
    return this;
  }
}
