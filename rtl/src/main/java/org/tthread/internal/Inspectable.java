package org.tthread.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A lock as the inspector sees it. Each answer is racy, and none blocks. */
public interface Inspectable {
  /** Returns the section that is the lock, or that its writers enter. */
  DebugInfo section();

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

  /** Returns what checking mode has recorded. */
  @Nullable LockTrace trace();
}
