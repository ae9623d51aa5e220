package org.tthread.internal.locks;

import org.tthread.internal.support.Parker;

/**
 * Tells whether a lock is entered in a stream. Racy on purpose: any mix of written values will do.
 */
final class ContentionBackoff {
  /**
   * Entries that come faster than this are a stream. Moving the lock and its data to another
   * processor takes about as long, so turns taken one by one would be slower than one thread alone.
   */
  private static final long STREAM_NANOS = 400;

  /** About 20 microseconds. It doubled the throughput of two threads; longer gained little. */
  private static final int STAND_BACK_SPINS = 1024;

  private static final long STAND_BACK_NANOS = 20_000;

  /** A spin that took this long has lost its processor to a busy thread. */
  private static final long PREEMPTED_NANOS = 1_000_000;

  /** How many contenders then sleep instead, which lasts some tens of milliseconds. */
  private static final int NAPS = 1024;

  /** Contenders come in groups, and the moment between two of a group shows nothing. */
  private static final long SAMPLE_NANOS = 1_000_000;

  private boolean stream;
  private int napsLeft;
  private long sampledAt;
  private long sampledEntries;

  /** Whether entries have been a stream since the last contender asked. */
  boolean isStream(long now, long entries) {
    if (Long.compareUnsigned(now - sampledAt, SAMPLE_NANOS) >= 0) {
      stream =
          Long.compareUnsigned(
                  now - sampledAt, Math.max(0, entries - sampledEntries) * STREAM_NANOS)
              < 0;
      sampledAt = now;
      sampledEntries = entries;
    }
    return stream;
  }

  /**
   * Leaves a stream undisturbed for a moment. On a busy machine spinning would use up the share of
   * the processor that the thread needs for its own turn, so there one of several contenders
   * sleeps.
   */
  void standBack(long now, boolean maySleep) {
    if (maySleep && napsLeft > 0) {
      napsLeft--;
      Parker.nap(STAND_BACK_NANOS);
    } else {
      Parker.spin(STAND_BACK_SPINS);
      if (Parker.nanoTime() - now >= PREEMPTED_NANOS) {
        napsLeft = NAPS;
      }
    }
  }
}
