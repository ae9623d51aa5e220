package org.tthread.internal.support;

/**
 * A clock for loops whose rounds cost less than reading the real one. While rounds are quick it
 * repeats its last reading more and more often; one slow stretch makes it exact again. Not
 * thread-safe.
 */
public final class CoarseClock {
  /** Brings the cost to about a nanosecond a round, and bounds how many slow rounds go unseen. */
  private static final int MAX_STRIDE = 16;

  /** A stride that took less than this was of quick rounds. */
  private static final long QUICK_NANOS = 5_000;

  private long reading = Parker.nanoTime();
  private int stride = 1;
  private int repeatsLeft;

  public long read() {
    if (repeatsLeft > 0) {
      repeatsLeft--;
      return reading;
    }
    return readExactly();
  }

  public long readExactly() {
    long now = Parker.nanoTime();
    stride = now - reading < QUICK_NANOS ? Math.min(stride * 2, MAX_STRIDE) : 1;
    repeatsLeft = stride - 1;
    reading = now;
    return now;
  }
}
