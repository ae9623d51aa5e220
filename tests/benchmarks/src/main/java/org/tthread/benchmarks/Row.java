package org.tthread.benchmarks;

import static org.tthread.benchmarks.Workloads.boundedQueue;
import static org.tthread.benchmarks.Workloads.lock;
import static org.tthread.benchmarks.Workloads.monitor;
import static org.tthread.benchmarks.Workloads.parallelLoop;
import static org.tthread.benchmarks.Workloads.peerTwice;
import static org.tthread.benchmarks.Workloads.pingPong;
import static org.tthread.benchmarks.Workloads.plainWork;
import static org.tthread.benchmarks.Workloads.queue;
import static org.tthread.benchmarks.Workloads.readWrite;
import static org.tthread.benchmarks.Workloads.synchronize;
import static org.tthread.benchmarks.Workloads.task;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.tthread.benchmarks.Workloads.Side;

/**
 * One row of the table.
 *
 * @param targets the least ratio in each condition in which the row is measured; 0 for no target
 */
record Row(String label, Trial trial, Map<Condition, Double> targets) {
  /** What else the machine is doing. */
  enum Condition {
    IDLE,
    BUSY,
    ONE_CORE
  }

  /** How a row is measured. */
  sealed interface Trial {}

  /** Warmed up, and in turns within one JVM. */
  record Warm(int threads, Pace pace, Supplier<List<Side>> sides) implements Trial {}

  /** Each side in a JVM of its own, which prints a time. The peer may be the last release. */
  record Cold(Class<?> main, String ours, String peer) implements Trial {}

  /** As the peer of a cold row: the same as ours, on the last release. */
  static final String RELEASE = "the last release";

  /** How long the JIT is given, and how long and how many the turns are. */
  record Pace(int warmUpMs, int turnMs, int rounds) {}

  private static final Pace ALONE = new Pace(500, 20, 6);
  private static final Pace CONTENDED = new Pace(500, 50, 4);

  /** Linux keeps threads that wake each other on one core at first, so these turns are longer. */
  private static final Pace WAKING = new Pace(1800, 150, 4);

  static final List<Row> ALL =
      List.of(
          row("Check: a peer against itself", new Warm(1, WAKING, () -> peerTwice()), 0, 0),
          row(
              "Check: a quarter more work, so 0.8",
              new Warm(1, ALONE, () -> plainWork(1250, 1000)),
              0,
              0),
          row("`synchronize`, back to back", new Warm(1, WAKING, () -> synchronize(0)), 20, 3, 0),
          row("`synchronize`, 4 workers", new Warm(4, WAKING, () -> synchronize(0)), 4, 2),
          row(
              "`synchronize`, 20 µs of work between",
              new Warm(1, WAKING, () -> synchronize(20_000)),
              1,
              0.95),
          row(
              "`synchronize`, 100 µs of work between",
              new Warm(1, WAKING, () -> synchronize(100_000)),
              0.95,
              0.95),
          row(
              "`queue`, bursts of 2,000",
              new Warm(1, WAKING, () -> queue(2000)),
              Runtime.version().feature() < 21 ? 30 : 0),
          row(
              "`queue`, 100,000 until all have run",
              new Warm(1, WAKING, () -> queue(100_000)),
              Runtime.version().feature() < 21 ? 30 : 10,
              0),
          row("Enter and leave, 1 thread", new Warm(1, ALONE, () -> lock(0)), 1.4),
          row("Enter and leave, 2 threads", new Warm(2, CONTENDED, () -> lock(0)), 2),
          row(
              "Enter and leave, 4 threads, 100 ns of work",
              new Warm(4, CONTENDED, () -> lock(100)),
              0.95,
              0.95),
          row(
              "Enter and leave, 8 threads, 2 µs of work",
              new Warm(8, CONTENDED, () -> lock(2000)),
              0.95,
              0.95),
          row("`TMREWSync`, 1 reader", new Warm(1, ALONE, () -> readWrite(1, 0, 0)), 1.1),
          row("`TMREWSync`, 2 readers", new Warm(2, CONTENDED, () -> readWrite(1, 0, 0)), 0),
          row("`TMREWSync`, 2 writers", new Warm(2, CONTENDED, () -> readWrite(0, 1, 0)), 0.95),
          row(
              "`TMREWSync`, 4 threads, 1 % writes, 100 ns of work",
              new Warm(4, CONTENDED, () -> readWrite(99, 1, 100)), 0.95, 0.95),
          row("`TMonitor`, 1 thread", new Warm(1, ALONE, () -> monitor()), 0.5),
          row("`Event`, there and back", new Warm(1, WAKING, () -> pingPong()), 1, 1),
          row("`TThreadedQueue` of 10", new Warm(1, WAKING, () -> boundedQueue(10)), 1, 0.95, 0.95),
          row("`TThreadedQueue` of 1,000", new Warm(1, CONTENDED, () -> boundedQueue(1000)), 1),
          row("Parallel loop, even work", new Warm(1, CONTENDED, () -> parallelLoop(false)), 0.9),
          row("Parallel loop, uneven work", new Warm(1, CONTENDED, () -> parallelLoop(true)), 0.9),
          row("A task, start to finish", new Warm(1, WAKING, () -> task()), 1, 0.9),
          row(
              "The first call in a JVM",
              new Cold(FirstUse.class, "synchronize", "invokeAndWait"),
              0.85),
          row(
              "The first `CriticalSection` in a JVM",
              new Cold(FirstUse.class, "section", RELEASE),
              4),
          new Row(
              "The first three seconds of calls",
              new Cold(FirstUse.class, "synchronize 3", "invokeAndWait 3"),
              Map.of(Condition.ONE_CORE, 0.9)),
          row("Input delay under a flood, 99th percentile", new Cold(Flood.class, "", RELEASE), 2));

  private static Row row(String label, Trial trial, double... targets) {
    Map<Condition, Double> byCondition = new EnumMap<>(Condition.class);
    for (int i = 0; i < targets.length; i++) {
      byCondition.put(Condition.values()[i], targets[i]);
    }
    return new Row(label, trial, byCondition);
  }
}
