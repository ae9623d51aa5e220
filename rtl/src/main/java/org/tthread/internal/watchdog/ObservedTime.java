package org.tthread.internal.watchdog;

/**
 * Times a ping by the looks that were taken at it. A long gap between two looks counts only in
 * part: the collector or a suspended machine may have stopped every thread. Racy on purpose.
 */
public final class ObservedTime {
  private volatile long lookedAt;
  private volatile long observedNanos;

  public ObservedTime(long start) {
    lookedAt = start;
  }

  /** Notes a look, and returns the time that has been observed, for a limit of this length. */
  public long look(long now, long limitNanos) {
    long total = observedNanos + Math.max(0, Math.min(now - lookedAt, limitNanos / 2));
    lookedAt = now;
    observedNanos = total;
    return total;
  }
}
