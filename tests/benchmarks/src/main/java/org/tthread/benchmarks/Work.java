package org.tthread.benchmarks;

import org.openjdk.jmh.infra.Blackhole;

/** Work of a given length. It is calibrated once a run, so that every fork does the same amount. */
final class Work {
  static final String PROPERTY = "tokensPerMicrosecond";

  private Work() {}

  static long calibrate() {
    long tokens = 1_000_000;
    long best = Long.MAX_VALUE;
    for (int round = 0; round < 100; round++) {
      long start = System.nanoTime();
      Blackhole.consumeCPU(tokens);
      best = Math.min(best, System.nanoTime() - start);
    }
    return tokens * 1000 / best;
  }

  static long tokens(int nanos) {
    return nanos * Long.getLong(PROPERTY, 500) / 1000;
  }

  static void perform(long tokens) {
    if (tokens > 0) {
      Blackhole.consumeCPU(tokens);
    }
  }
}
