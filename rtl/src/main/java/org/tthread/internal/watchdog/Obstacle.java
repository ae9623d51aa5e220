package org.tthread.internal.watchdog;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a wait is for: all that the watchdog knows of it. Any thread may ask, and no answer blocks.
 * Its {@code toString} completes the phrase "waits for".
 */
public interface Obstacle {
  /** What it takes to end the wait. */
  enum Kind {
    /** Any thread may end it, and it may rightly last for ever. */
    SIGNAL,
    /** Its holders must leave, and should soon. */
    LOCK,
    /** Its holders must finish their work, which may take long. */
    WORK,
    /** The main thread must start a call, which can still be withdrawn. */
    PENDING_CALL,
    /** Its holder must start on a sent message, which can still be withdrawn. */
    PENDING_MESSAGE,
    /** Its holder must finish a call or a sent message, which the waiter has to see through. */
    RUNNING_CALL
  }

  default Kind kind() {
    return Kind.SIGNAL;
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
    return kind() == Kind.LOCK ? "holds " + this : "is being waited for";
  }

  /** Returns a likely cause of a long wait, for the warning. */
  default @Nullable String hint() {
    return null;
  }

  /** Whether something has happened that no wake-up announces, so that a waiter should look. */
  default boolean needsRecheck() {
    return false;
  }
}
