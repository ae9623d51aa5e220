package org.tthread.internal.threads;

import java.util.Set;
import org.tthread.classes.MainLoop;

/** Marks Swing's loop, whose threads are known by their class, and which can tell a little more. */
public interface SwingLoopQueries extends MainLoop {
  /** Whether no posted task is in the toolkit's queue. It may be true of one about to start. */
  boolean hasNoTask();

  /**
   * Whether the loop's thread is waiting for events. Asking posts nothing, and so keeps no JVM
   * alive.
   */
  boolean isIdle(Thread thread);

  /** The toolkit's own events, by kind. */
  enum Input {
    KEYS,
    POINTER,
    OTHER
  }

  /** Whether such an event is pending that has not been overlooked. Called on the loop's thread. */
  boolean hasNewEvent(Set<Input> kinds);

  /** Makes the events that are pending no longer count as new. Called on the loop's thread. */
  void overlookPendingEvents();
}
