package org.tthread.benchmarks;

import java.util.ArrayList;
import java.util.List;

/** A ratio from the logarithms that independent JVMs have measured. */
final class Estimate {
  /** Student's t for 95 %, from one degree of freedom on. Beyond these it is under 2.2. */
  private static final double[] T = {
    12.71, 4.30, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23, 2.2
  };

  private final List<Double> logs = new ArrayList<>();

  void add(double log) {
    logs.add(log);
  }

  double ratio() {
    return Math.exp(mean());
  }

  private double mean() {
    return logs.stream().mapToDouble(log -> log).average().orElseThrow();
  }

  /** Returns the share by which the upper end of the 95 % interval exceeds the ratio. */
  double error() {
    int count = logs.size();
    double squares = logs.stream().mapToDouble(log -> Math.pow(log - mean(), 2)).sum();
    return count < 2
        ? Double.POSITIVE_INFINITY
        : Math.expm1(
            T[Math.min(count - 2, T.length - 1)] * Math.sqrt(squares / (count - 1) / count));
  }
}
