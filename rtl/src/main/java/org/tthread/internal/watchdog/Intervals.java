package org.tthread.internal.watchdog;

/** How often the watchdog looks, in nanoseconds. The limits that users set are in Settings. */
public final class Intervals {
  /** How late a waiter may learn of what is not announced, such as the end of a mutex's owner. */
  public static final long CHECK = 100_000_000;

  /** A check costs about a microsecond a wait, so this much rest for each keeps it under 1 %. */
  static final long REST_PER_WAIT = 400_000;

  /** The most rest that still breaks a deadlock within a second. */
  static final long LONGEST_REST = 400_000_000;

  /** The rest for each wait that no promise overrides, which matters from 20,000 waits on. */
  static final long LEAST_REST_PER_WAIT = 20_000;

  /** With no memory for a check, every waiter is woken instead, which is dearer and so rarer. */
  static final long WAKE_ALL = 500_000_000;

  /**
   * A look at an idle loop costs about 250 microseconds, so three a second stay under 0.1 % of a
   * core.
   */
  static final long IDLE_LOOK = 333_000_000;

  /**
   * How often waiters ask whether the loop answers, and how often a watch looks at the least in a
   * stall.
   */
  static final long PING = 250_000_000;

  /** A loop that has not answered for the limit divided by this is watched, and so sampled. */
  public static final int SUSPICION_DIVISOR = 8;

  /** Keeps a watch with a tiny limit from spinning. */
  static final long SHORTEST_PING = 1_000_000;

  /** Reading all threads stops them for a moment, so it grows this rare in a long freeze. */
  static final long RAREST_READING = 10_000_000_000L;

  private Intervals() {}
}
