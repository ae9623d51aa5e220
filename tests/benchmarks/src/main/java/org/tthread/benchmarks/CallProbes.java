package org.tthread.benchmarks;

import java.awt.EventQueue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;

/** The cost of calls when they are rare, come from many threads, or have piled up. */
final class CallProbes {

  private CallProbes() {}

  private static void nothing() {}

  /** The two take turns in one JVM, because the difference is smaller than the machine's drift. */
  static void sparse(String subject, BiConsumer<String, Double> out) throws Exception {
    List<Crew.Step> calls =
        List.of(
            () -> TThread.synchronize(null, CallProbes::nothing),
            () -> EventQueue.invokeAndWait(CallProbes::nothing));
    // Warm up on the path that will be measured: gaps just long enough to count as sparse.
    for (int i = 0; i < 30_000; i++) {
      calls.get(i % 2).run();
      LockSupport.parkNanos(100_000);
    }
    int block = 100;
    long[][] times = new long[2][20 * block];
    long[] cpu = new long[2];
    for (int turn = 0; turn < 40; turn++) {
      int who = turn % 2;
      cpu[who] -= Probe.cpuNanos();
      for (int i = 0; i < block; i++) {
        LockSupport.parkNanos(1_000_000);
        long start = System.nanoTime();
        calls.get(who).run();
        times[who][turn / 2 * block + i] = System.nanoTime() - start;
      }
      cpu[who] += Probe.cpuNanos();
    }
    out.accept(
        "One call a millisecond: median time (target: at most 1)",
        Probe.percentile(times[0], 0.5) / Probe.percentile(times[1], 0.5));
    out.accept(
        "One call a millisecond: CPU (target: at most 1.25)", (double) cpu[0] / (double) cpu[1]);
  }

  static void workers(String subject, BiConsumer<String, Double> out) throws Exception {
    int count = Integer.parseInt(subject.split(" ", -1)[0]);
    out.accept(
        "By workers: synchronize, ns a call",
        nanosPerCall(count, call -> () -> TThread.synchronize(null, call)));
    out.accept(
        "By workers: invokeAndWait, ns a call",
        nanosPerCall(count, call -> () -> EventQueue.invokeAndWait(call)));
    out.accept(
        "By workers: queue, ns a call",
        nanosPerCall(count, call -> () -> TThread.queue(null, call)));
  }

  private static double nanosPerCall(int workers, Function<Runnable, Crew.Step> sender)
      throws Exception {
    AtomicLong served = new AtomicLong();
    Runnable call = () -> served.setRelease(served.getPlain() + 1);
    Crew.Step send = sender.apply(call);
    CountDownLatch ready = new CountDownLatch(1);
    try (Crew crew =
        new Crew()
            .add(
                workers,
                () -> {
                  ready.await();
                  send.run();
                })) {
      ready.countDown();
      Thread.sleep(500);
      long start = System.nanoTime();
      long before = served.get();
      Thread.sleep(500);
      return (double) (System.nanoTime() - start) / (double) (served.get() - before);
    }
  }

  /** Each figure is the best of several rounds, the first of which warm up. */
  static void backlog(String subject, BiConsumer<String, Double> out) {
    int size = Integer.parseInt(subject.split(" ", -1)[0]);
    Classes.initThreadSynchronization();
    Map<String, Double> best = new LinkedHashMap<>();
    for (int round = 0; round < Math.max(4, 1_000_000 / size); round++) {
      backlogRound(size, (label, value) -> best.merge("By backlog: " + label, value, Math::min));
    }
    best.forEach(out);
  }

  /** Fills the list with 100 calls for each of many tags, and removes a tenth in each way. */
  private static void backlogRound(int size, BiConsumer<String, Double> out) {
    int groups = size / 100;
    TThread[] tags =
        Stream.generate(() -> TThread.createAnonymousThread(CallProbes::nothing))
            .limit(groups)
            .toArray(TThread[]::new);
    Runnable[] calls =
        IntStream.range(0, groups)
            .mapToObj(i -> (Runnable) () -> tags[i].isTerminated())
            .toArray(Runnable[]::new);
    out.accept(
        "queue, ns a call", each(size, i -> TThread.forceQueue(tags[i / 100], calls[i / 100])));
    out.accept(
        "removeQueuedEvents(tag), ns a removed call",
        each(groups / 10, i -> TThread.removeQueuedEvents(tags[i * 10])) / 100);
    out.accept(
        "removeQueuedEvents(call), ns a removed call",
        each(groups / 10, i -> TThread.removeQueuedEvents(calls[i * 10 + 1])) / 100);
    TThread[] ended = Stream.generate(CallProbes::endedThread).limit(10).toArray(TThread[]::new);
    for (int i = 0; i < 1000; i++) {
      TThread.forceQueue(ended[i / 100], CallProbes::nothing);
    }
    out.accept("free, ns a removed call", each(10, i -> ended[i].free()) / 100);
    int left = Classes.getBacklog();
    out.accept("serve, ns a call", each(1, i -> Classes.checkSynchronize()) / left);
  }

  private static TThread endedThread() {
    TThread thread = TThread.createAnonymousThread(CallProbes::nothing);
    thread.setFreeOnTerminate(false);
    thread.start();
    thread.getHandle().waitFor();
    return thread;
  }

  private static double each(int count, IntConsumer step) {
    long start = System.nanoTime();
    for (int i = 0; i < count; i++) {
      step.accept(i);
    }
    return (double) (System.nanoTime() - start) / count;
  }
}
