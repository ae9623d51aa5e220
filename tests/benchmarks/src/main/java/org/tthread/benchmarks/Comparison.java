package org.tthread.benchmarks;

import java.util.Comparator;
import java.util.List;

/**
 * One row of the throughput table: the method {@code ours} of a benchmark against the best of its
 * peers. Methods of the class that are not peers are shown, but do not count for the ratio.
 */
record Comparison(
    String label,
    Class<?> benchmark,
    int threads,
    String parameter,
    double target,
    List<String> peers) {
  static final double NO_TARGET = 0;

  private static final List<String> LOCKS =
      List.of("reentrantLock", "synchronizedBlock", "guavaMonitor");
  private static final List<String> READ_WRITE = List.of("reentrantReadWriteLock");

  static final List<Comparison> ALL =
      List.of(
          new Comparison(
              "synchronize, 1 worker", Synchronize.class, 1, "", 10, List.of("invokeAndWait")),
          new Comparison(
              "synchronize, 8 workers", Synchronize.class, 8, "", 4, List.of("invokeAndWait")),
          new Comparison(
              "queue, until all have run", Queueing.class, 1, "", 30, List.of("invokeLater")),
          new Comparison("enter and leave, 1 thread", Locks.class, 1, "", 1.3, LOCKS),
          new Comparison("enter and leave, 2 threads", Locks.class, 2, "", 2, LOCKS),
          new Comparison("enter and leave, 8 threads", Locks.class, 8, "", 1, LOCKS),
          new Comparison(
              "enter and leave, 2 threads, 100 ns of work", Locks.class, 2, "nanos=100", 1, LOCKS),
          new Comparison(
              "enter and leave, 8 threads, 100 ns of work", Locks.class, 8, "nanos=100", 1, LOCKS),
          new Comparison(
              "enter and leave, 2 threads, 2 us of work", Locks.class, 2, "nanos=2000", 1, LOCKS),
          new Comparison(
              "enter and leave, 8 threads, 2 us of work", Locks.class, 8, "nanos=2000", 1, LOCKS),
          new Comparison("TMREWSync reads, 1 thread", ReadWrite.class, 1, "", 2, READ_WRITE),
          new Comparison("TMREWSync reads, 2 threads", ReadWrite.class, 2, "", 10, READ_WRITE),
          new Comparison(
              "TMREWSync 1 % writes, 2 threads",
              ReadWrite.class, 2, "writePercent=1", 2, READ_WRITE),
          new Comparison(
              "TMREWSync writes only, 2 threads",
              ReadWrite.class,
              2,
              "writePercent=100",
              0.8,
              READ_WRITE),
          new Comparison("Event ping-pong", PingPong.class, 1, "", 1, List.of("semaphores")),
          new Comparison(
              "TThreadedQueue, depth 10",
              BoundedQueue.class,
              1,
              "",
              1,
              List.of("arrayBlockingQueue")),
          new Comparison(
              "TThreadedQueue, depth 1000",
              BoundedQueue.class,
              1,
              "depth=1000",
              1,
              List.of("arrayBlockingQueue")),
          new Comparison(
              "TMonitor, 1 thread", Monitors.class, 1, "", NO_TARGET, List.of("synchronizedBlock")),
          new Comparison(
              "TMonitor, 2 threads",
              Monitors.class,
              2,
              "",
              NO_TARGET,
              List.of("synchronizedBlock")),
          new Comparison("parallel loop, even work", Loops.class, 1, "", 0.9, List.of("intStream")),
          new Comparison(
              "parallel loop, uneven work",
              Loops.class,
              1,
              "uneven=true",
              0.9,
              List.of("intStream")),
          new Comparison(
              "task, start to finish",
              Tasks.class,
              1,
              "",
              NO_TARGET,
              List.of("completableFuture")));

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
