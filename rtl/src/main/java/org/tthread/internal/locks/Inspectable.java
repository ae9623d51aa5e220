package org.tthread.internal.locks;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.watchdog.Blocker;

/** A lock as the inspector sees it. Each answer is racy, and none blocks. */
public interface Inspectable {
  /** Returns how often the owner has entered. */
  int recursionCount();

  /** Returns the spin count in force. */
  default int spinCount() {
    return 0;
  }

  /** Returns how often a thread has found the lock taken and has spun or waited. */
  long contentionCount();

  /** Returns the threads that have a read hold. */
  default List<Thread> readers() {
    return List.of();
  }

  /** Returns the thread that has the lock to itself. */
  @Nullable Thread owner();

  /** Returns how many threads have stopped spinning and wait. */
  int waiterCount();

  /** Returns how many outermost holds there have been. */
  long entryCount();

  /** Whether the lock has been freed. */
  boolean isFreed();

  /** Returns the blockers of the threads that wait for this lock. */
  List<Blocker> blockers();

  /** Returns what checking mode has recorded. */
  default @Nullable LockTrace trace() {
    return null;
  }
}
