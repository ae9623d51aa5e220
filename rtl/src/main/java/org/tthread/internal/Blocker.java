package org.tthread.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link Wait} is for. Its {@code toString} completes the phrase "waits for". */
public interface Blocker {
  /** What the {@link Watchdog} makes of a wait. */
  enum Kind {
    /** Any thread may end it, and it may rightly last for ever. Its waiter sleeps undisturbed. */
    SIGNAL,
    /** Its holders must leave, and should soon. */
    LOCK,
    /** Its holders must finish their work, which may take long. */
    WORK,
    /** Its holder must start a call or a sent message, which can still be withdrawn. */
    PENDING_CALL,
    /** Its holder must finish a call or a sent message, which the waiter has to see through. */
    RUNNING_CALL
  }

  /** Returns the kind. */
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

  /** Whether a holder in this wait of its own will still do what the waiter needs. */
  default boolean isServedDuring(Wait holdersWait) {
    return false;
  }

  /** Says what a holder is to the waiter, to follow its name in a report. */
  default String holderRole() {
    return kind() == Kind.LOCK ? "holds " + this : "is being waited for";
  }

  /**
   * Returns how long a waiter may go without a {@link #recheck}, if it must be sooner than usual.
   */
  default long longestSleepNanos() {
    return Timeouts.FOREVER;
  }

  /** Returns a likely cause of a long wait, for the warning. */
  default @Nullable String hint() {
    return null;
  }

  /** Returns the lock as the inspector lists it, if this is a wait for one. */
  default @Nullable Inspectable inspectable() {
    return null;
  }

  /**
   * Looks for what no wake-up announces, and acts on it. Runs now and then on the waiting thread,
   * which keeps its place in the queue. An exception ends the wait.
   */
  default void recheck() {}

  /** Returns the object that thread dumps show the waiter parked on. */
  default Object parkBlocker() {
    return this;
  }
}
