package org.tthread.internal.waiting;

import org.tthread.internal.watchdog.Obstacle;

/** What a {@link Wait} is for, as its own thread sees it. */
public interface Blocker extends Obstacle {
  /**
   * Looks for what no wake-up announces, and acts on it. Runs on the waiting thread, which keeps
   * its place in the queue: a few times early in the wait, and then whenever {@link #needsRecheck}
   * is found true. An exception ends the wait.
   */
  default void recheck() {}

  /** Returns the object that thread dumps show the waiter parked on. */
  default Object parkBlocker() {
    return this;
  }
}
