package org.tthread.internal.waiting;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.support.WeakSet;
import org.tthread.internal.watchdog.Blocker;

/** A lock that the inspector can list. */
public interface Inspectable {
  /** The locks that are named, contended or checked. Something else must keep each alive. */
  WeakSet<Inspectable> LISTED = new WeakSet<>();

  /**
   * A racy reading of a lock.
   *
   * @param blockers those of the threads that wait for it
   * @param places what checking mode has recorded
   */
  record Status(
      String name,
      @Nullable Thread owner,
      int recursionCount,
      List<Thread> readers,
      int waiterCount,
      int spinCount,
      long entryCount,
      long contentionCount,
      List<Blocker> blockers,
      List<Report.Stack> places) {}

  /** Returns null once the lock has been freed. Never blocks. */
  @Nullable Status status();
}
