package org.tthread.benchmarks;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.tthread.classes.TThread;
import org.tthread.kernel.CriticalSection;
import org.tthread.sysutils.TMREWSync;

/** How long a lock's unluckiest waiter waits, and what waiting costs. */
final class LockProbes {
  private LockProbes() {}

  private static Lock lock(String subject) {
    return subject.equals("ours") ? new CriticalSection().asLock() : new ReentrantLock();
  }

  private static void hold(Lock lock, Runnable inside) {
    lock.lock();
    try {
      inside.run();
    } finally {
      lock.unlock();
    }
  }

  /** Eight threads that re-enter at once, for 2 microseconds each time. */
  static void longestWait(String subject, BiConsumer<String, Double> out) throws Exception {
    Lock lock = lock(subject);
    out.accept(
        "Longest wait for a lock among 8 threads, ms",
        longest(8, inside -> hold(lock, inside), new Crew()));
  }

  static void longestWrite(String subject, BiConsumer<String, Double> out) throws Exception {
    TMREWSync sync = new TMREWSync();
    ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    boolean ours = subject.equals("ours");
    Consumer<Runnable> read =
        ours
            ? inside -> {
              try (var held = sync.readGuard()) {
                inside.run();
              }
            }
            : inside -> hold(lock.readLock(), inside);
    Consumer<Runnable> write =
        ours
            ? inside -> {
              try (var held = sync.writeGuard()) {
                inside.run();
              }
            }
            : inside -> hold(lock.writeLock(), inside);
    long tokens = Work.tokens(2_000);
    Crew readers = new Crew().add(7, () -> read.accept(() -> Work.perform(tokens)));
    out.accept(
        "Longest wait of a writer among 7 readers, ms",
        longest(
            1,
            inside -> {
              write.accept(inside);
              LockSupport.parkNanos(100_000);
            },
            readers));
  }

  private static double longest(int threads, Consumer<Runnable> hold, Crew crew) throws Exception {
    LongAccumulator longest = new LongAccumulator(Math::max, 0);
    long tokens = Work.tokens(2_000);
    try (crew) {
      crew.add(
          threads,
          () -> {
            long start = System.nanoTime();
            hold.accept(
                () -> {
                  longest.accumulate(System.nanoTime() - start);
                  Work.perform(tokens);
                });
          });
      Thread.sleep(700);
      longest.reset();
      Thread.sleep(1_500);
    }
    return longest.get() / 1e6;
  }

  /**
   * The time from a leave to the waiter's entry. The hold is of random length around the moment at
   * which the waiter goes to sleep, which is when an unfenced leave could miss it.
   */
  static void wakeUp(String subject, BiConsumer<String, Double> out) {
    Lock lock = subject.equals("ours") ? new CriticalSection(0).asLock() : new ReentrantLock();
    AtomicLong turn = new AtomicLong();
    AtomicLong enteredAt = new AtomicLong();
    Crew.forever(
        () -> {
          if (turn.get() % 2 == 1) {
            hold(lock, () -> enteredAt.set(System.nanoTime()));
            turn.incrementAndGet();
          }
        });
    long[] delays = new long[200_000];
    for (int i = -50_000; i < delays.length; i++) {
      hold(
          lock,
          () -> {
            turn.incrementAndGet();
            Work.perform(Work.tokens(ThreadLocalRandom.current().nextInt(1_000)));
          });
      long leftAt = System.nanoTime();
      while (turn.get() % 2 == 1) {
        Thread.onSpinWait();
      }
      delays[Math.max(i, 0)] = enteredAt.get() - leftAt;
    }
    out.accept(
        "Wake-up after a racing leave: 99.9th percentile, us",
        Probe.percentile(delays, 0.999) / 1e3);
    out.accept(
        "Wake-up after a racing leave: worst of 200,000, us", Probe.percentile(delays, 1) / 1e3);
  }

  /**
   * A thousand threads blocked on a lock, after one call to a main thread that has nothing more to
   * do.
   */
  static void blocked(String subject, BiConsumer<String, Double> out) throws Exception {
    TThread.synchronize(null, () -> {});
    Lock lock = lock(subject);
    try (Crew crew = new Crew()) {
      hold(
          lock,
          () -> {
            crew.add(1000, () -> hold(lock, () -> {}));
            TThread.sleep(6_000); // Past the warnings, which come once.
            long cpu = Probe.cpuNanos();
            TThread.sleep(1_500);
            out.accept(
                "Idle with 1,000 blocked threads: % of a core", (Probe.cpuNanos() - cpu) / 1.5e7);
          });
    }
  }
}
