package org.tthread.internal.locks;

/** Lets a scenario wait until a section is promised to a waiter. */
public final class StarvingWaiters {
  private StarvingWaiters() {}

  public static boolean hasOne(AbstractSection section) {
    return section.hasStarvingWaiter();
  }
}
