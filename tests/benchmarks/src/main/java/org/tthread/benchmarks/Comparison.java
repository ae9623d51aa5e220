package org.tthread.benchmarks;

import java.util.Comparator;
import java.util.List;

/**
 * One row of the table: the method {@code ours} of a benchmark against the best of its peers.
 * Methods of the class that are not peers are measured, but do not count for the ratio.
 */
record Comparison(
    String label,
    Class<?> benchmark,
    int threads,
    String parameters,
    double idleTarget,
    double busyTarget,
    List<String> peers) {
  static final double NO_TARGET = 0;

  /** As a busy target: the row is measured on an idle machine alone. */
  static final double IDLE_ONLY = -1;

  private static final List<String> CALLS = List.of("invokeAndWait");
  private static final List<String> LOCKS =
      List.of("reentrantLock", "synchronizedBlock", "guavaMonitor");
  private static final List<String> READ_WRITE = List.of("reentrantReadWriteLock");
  private static final List<String> QUEUES = List.of("arrayBlockingQueue");
  private static final List<String> STREAMS = List.of("intStream");

  static final List<Comparison> ALL =
      List.of(
          new Comparison("synchronize, 1 worker", Synchronize.class, 1, "", 10, 3, CALLS),
          new Comparison("synchronize, 4 workers", Synchronize.class, 4, "", 4, 2, CALLS),
          new Comparison(
              "synchronize, 20 us of work between calls",
              Synchronize.class,
              1,
              "nanos=20000",
              1,
              1,
              CALLS),
          new Comparison(
              "synchronize, 100 us of work between calls",
              Synchronize.class,
              1,
              "nanos=100000",
              NO_TARGET,
              NO_TARGET,
              CALLS),
          new Comparison(
              "queue, until all have run",
              Queueing.class,
              1,
              "",
              30,
              NO_TARGET,
              List.of("invokeLater")),
          new Comparison("enter and leave, 1 thread", Locks.class, 1, "", 1.3, IDLE_ONLY, LOCKS),
          new Comparison("enter and leave, 2 threads", Locks.class, 2, "", 2, IDLE_ONLY, LOCKS),
          new Comparison(
              "enter and leave, 4 threads, 100 ns of work",
              Locks.class,
              4,
              "nanos=100",
              1,
              0.9,
              LOCKS),
          new Comparison(
              "enter and leave, 8 threads, 2 us of work",
              Locks.class,
              8,
              "nanos=2000",
              1,
              IDLE_ONLY,
              LOCKS),
          new Comparison(
              "TMREWSync reads, 1 thread", ReadWrite.class, 1, "", 2, IDLE_ONLY, READ_WRITE),
          new Comparison(
              "TMREWSync reads, 2 threads", ReadWrite.class, 2, "", 10, IDLE_ONLY, READ_WRITE),
          new Comparison(
              "TMREWSync 1 % writes, 2 threads",
              ReadWrite.class, 2, "writePercent=1", 2, IDLE_ONLY, READ_WRITE),
          new Comparison(
              "TMREWSync 1 % writes, 4 threads, 100 ns of work",
              ReadWrite.class, 4, "writePercent=1 nanos=100", 0.9, 0.9, READ_WRITE),
          new Comparison(
              "TMREWSync writes only, 2 threads",
              ReadWrite.class,
              2,
              "writePercent=100",
              0.8,
              IDLE_ONLY,
              READ_WRITE),
          new Comparison("Event ping-pong", PingPong.class, 1, "", 1, 1, List.of("semaphores")),
          new Comparison("TThreadedQueue, depth 10", BoundedQueue.class, 1, "", 1, 1, QUEUES),
          new Comparison(
              "TThreadedQueue, depth 1000",
              BoundedQueue.class,
              1,
              "depth=1000",
              1,
              IDLE_ONLY,
              QUEUES),
          new Comparison(
              "TMonitor, 1 thread",
              Monitors.class,
              1,
              "",
              NO_TARGET,
              IDLE_ONLY,
              List.of("synchronizedBlock")),
          new Comparison("parallel loop, even work", Loops.class, 1, "", 0.9, IDLE_ONLY, STREAMS),
          new Comparison(
              "parallel loop, uneven work", Loops.class, 1, "uneven=true", 0.9, IDLE_ONLY, STREAMS),
          new Comparison(
              "task, start to finish", Tasks.class, 1, "", 1, 0.9, List.of("completableFuture")));

  /** Such a row has far more code to compile than a lock, and so needs a longer warm-up. */
  boolean isCall() {
    return benchmark == Synchronize.class
        || benchmark == Queueing.class
        || benchmark == Tasks.class;
  }

  double target(String run) {
    return run.endsWith(Figure.BUSY)
        ? busyTarget
        : run.endsWith(Figure.ONE_CORE) ? NO_TARGET : idleTarget;
  }

  boolean isIn(List<Figure> figures, String run) {
    return figures.stream().anyMatch(each -> each.run().equals(run) && each.label().equals(label));
  }

  /** Returns ours over the best peer, with the two relative errors added in quadrature. */
  Figure ratio(List<Figure> figures, String run) {
    Figure ours = best(figures, run, List.of("ours"));
    Figure peer = best(figures, run, peers);
    double ratio = ours.value() / peer.value();
    return new Figure(
        run,
        label,
        peer.subject(),
        ratio,
        ratio * Math.hypot(ours.error() / ours.value(), peer.error() / peer.value()));
  }

  private Figure best(List<Figure> figures, String run, List<String> subjects) {
    return figures.stream()
        .filter(
            each ->
                each.run().equals(run)
                    && each.label().equals(label)
                    && subjects.contains(each.subject()))
        .max(Comparator.comparingDouble(Figure::value))
        .orElseThrow();
  }
}
