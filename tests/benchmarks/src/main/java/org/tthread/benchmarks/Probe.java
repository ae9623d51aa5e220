package org.tthread.benchmarks;

import com.google.common.base.Throwables;
import com.google.common.collect.ImmutableList;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;

/** What speed must not be bought with. Each subject of each probe gets a JVM of its own. */
public enum Probe {
  SPARSE(CallProbes::sparse, "ours / invokeAndWait"),

  LONGEST_WAIT(LockProbes::longestWait, "ours", "ReentrantLock"),
  LONGEST_WRITE(LockProbes::longestWrite, "ours", "ReentrantReadWriteLock"),
  WAKE_UP(LockProbes::wakeUp, "ours", "ReentrantLock"),

  BLOCKED(LockProbes::blocked, "ours", "ReentrantLock"),

  WORKERS(CallProbes::workers, "10 workers", "100 workers", "1000 workers"),
  BACKLOG(CallProbes::backlog, "10000 calls", "100000 calls", "1000000 calls");

  /** Measures one subject, and passes each label and value to {@code out}. */
  interface Body {
    void run(String subject, BiConsumer<String, Double> out) throws Exception;
  }

  @SuppressWarnings("ImmutableEnumChecker")
  private final Body body;

  final ImmutableList<String> subjects;

  Probe(Body body, String... subjects) {
    this.body = body;
    this.subjects = ImmutableList.copyOf(subjects);
  }

  public static void main(String[] arguments) throws Exception {
    haltOnFailure();
    valueOf(arguments[0])
        .body
        .run(arguments[1], (label, value) -> System.out.println(label + '\t' + value));
    Runtime.getRuntime().halt(0);
  }

  static void haltOnFailure() {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          System.err.print(Throwables.getStackTraceAsString(failure));
          Runtime.getRuntime().halt(1);
        });
  }

  /** Returns the value that this share of the samples does not exceed. */
  static double percentile(long[] samples, double share) {
    long[] sorted = samples.clone();
    Arrays.sort(sorted);
    return (double) sorted[(int) Math.ceil(share * sorted.length) - 1];
  }

  /**
   * Returns the CPU time of the live Java threads, so without the compiler's and the collector's.
   */
  static long cpuNanos() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return LongStream.of(threads.getAllThreadIds()).map(threads::getThreadCpuTime).sum();
  }
}
