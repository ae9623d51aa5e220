package org.tthread.internal.waiting;

import org.tthread.internal.support.Timeouts;

/** The current thread's wait, cut in two so that a scenario can start from "already waiting". */
public final class Queued {
  private final WaitObject object;
  private final Waiter waiter;

  /** Joins the object's queue. */
  public Queued(WaitObject object) {
    this.object = object;
    waiter = object.enqueue();
  }

  /** Sleeps until released, and returns whether that was by a signal. */
  public boolean await() {
    try (Wait wait = new Wait(object, Timeouts.FOREVER)) {
      return waiter.await(wait, Timeouts.FOREVER, null) == WaitObject.SIGNALED;
    }
  }
}
