package org.tthread.internal.locks;

/**
 * Tells whether a lock is entered in a stream. Racy on purpose: any mix of written values will do.
 */
final class Pace {
  /**
   * Entries that come faster than this are a stream. Moving the lock and its data to another
   * processor takes about as long, so turns taken one by one would be slower than one thread alone.
   */
  private static final long STREAM_NANOS = 400;

  private long sampledAt;
  private long sampledEntries;

  /** Whether entries have been a stream since the last contender asked. */
  boolean isStream(long now, long entries) {
    boolean stream =
        Long.compareUnsigned(now - sampledAt, Math.max(0, entries - sampledEntries) * STREAM_NANOS)
            < 0;
    sampledAt = now;
    sampledEntries = entries;
    return stream;
  }
}
