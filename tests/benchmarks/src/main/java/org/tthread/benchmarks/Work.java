package org.tthread.benchmarks;

/** Work of a given length. It is calibrated once a run, so that every JVM does the same amount. */
final class Work {
  static final String PROPERTY = "tokensPerMicrosecond";

  /** Never written, which the compiler cannot know. */
  private static volatile long seed = 1;

  private Work() {}

  static long calibrate() {
    long tokens = 1_000_000;
    long best = Long.MAX_VALUE;
    for (int round = 0; round < 100; round++) {
      long start = System.nanoTime();
      perform(tokens);
      best = Math.min(best, System.nanoTime() - start);
    }
    return tokens * 1000 / best;
  }

  static long tokens(int nanos) {
    return nanos * Long.getLong(PROPERTY, 500) / 1000;
  }

  static void perform(long tokens) {
    if (tokens > 0) {
      long value = seed;
      for (long i = 0; i < tokens; i++) {
        value ^= value << 13;
        value ^= value >>> 7;
        value ^= value << 17;
      }
      use(value == 0 ? -1 : 0);
    }
  }

  /** Keeps the compiler from dropping what led to a value, which must not be negative. */
  static void use(long value) {
    if (value < 0) {
      seed = value;
    }
  }
}
