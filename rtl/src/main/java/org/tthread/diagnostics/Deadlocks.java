package org.tthread.diagnostics;

import java.time.Duration;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.Timeouts;

/**
 * The settings of deadlock detection, for the whole JVM. Each starts from a system property; an
 * invalid one fails the first use of the library. Not in Delphi.
 *
 * @see org.tthread.kernel.EDeadlock
 */
public final class Deadlocks {
  private Deadlocks() {}

  /**
   * Returns how long a thread waits before it looks for a deadlock.
   *
   * @return at first {@code tthread.deadlock.delayMs}, or 200 ms
   */
  public static Duration getDelay() {
    return Duration.ofNanos(Settings.detectionNanos);
  }

  /**
   * Sets how long a thread waits before it looks for a deadlock.
   *
   * @param delay the delay; less than a millisecond counts as one
   * @throws IllegalArgumentException if it is negative
   */
  public static void setDelay(Duration delay) {
    Settings.detectionNanos = Timeouts.toNanos(delay);
  }

  /**
   * Returns how long a thread waits for a lock or the main thread before it logs a warning.
   *
   * @return at first {@code tthread.wait.warningMs}, or 5 s
   */
  public static Duration getWarningDelay() {
    return Duration.ofNanos(Settings.warningNanos);
  }

  /**
   * Sets how long a thread waits for a lock or the main thread before it logs a warning.
   *
   * @param delay the delay; the warning may come half a second later
   * @throws IllegalArgumentException if it is negative
   */
  public static void setWarningDelay(Duration delay) {
    Settings.warningNanos = Timeouts.toNanos(delay);
  }

  /**
   * Returns how long the event dispatch thread may go without answering before that is explained.
   *
   * @return at first {@code tthread.freeze.warningMs}, or 2 s
   * @see Freezes
   */
  public static Duration getFreezeDelay() {
    return Duration.ofNanos(Settings.freezeNanos);
  }

  /**
   * Sets how long the event dispatch thread may go without answering before that is explained.
   *
   * @param delay the delay; 292 years or more for never
   * @throws IllegalArgumentException if it is negative
   */
  public static void setFreezeDelay(Duration delay) {
    Settings.freezeNanos = Timeouts.toNanos(delay);
  }

  /**
   * Tells whether deadlocks are logged and left in place.
   *
   * @return at first {@code tthread.deadlock.logOnly}, or false
   */
  public static boolean isLogOnly() {
    return Settings.logOnly;
  }

  /**
   * Sets whether deadlocks are logged and left in place. A wait for a thread inside {@code
   * System.exit} is broken either way.
   *
   * @param value true to leave them, false to break them with an exception
   */
  public static void setLogOnly(boolean value) {
    Settings.logOnly = value;
  }

  /**
   * Tells whether checking mode is on. Its findings are logged, and are in {@link
   * Snapshot#findings}.
   *
   * @return {@code tthread.check}, or whether a {@link Checks} is open
   */
  public static boolean isChecking() {
    return Settings.checking;
  }
}
