package org.tthread.benchmarks;

import com.google.common.util.concurrent.Monitor;
import java.awt.EventQueue;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.tthread.benchmarks.Crew.Step;
import org.tthread.classes.TThread;
import org.tthread.classes.TThreadedQueue;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.Event;
import org.tthread.syncobjs.TMonitor;
import org.tthread.sysutils.TMREWSync;
import org.tthread.threading.TParallel;
import org.tthread.threading.TTask;

/** The work that is compared. Each method returns our way of doing it, and then the peers'. */
final class Workloads {
  /** A name, and a step that is repeated. */
  record Side(String name, Step step) {}

  /** In the middle of an array, so that it shares a cache line with no lock. */
  private static final long[] DATA = new long[32];

  private Workloads() {}

  private static void count() {
    DATA[16]++;
  }

  /** Checks the instrument: the ratio must be the second length divided by the first. */
  static List<Side> plainWork(int nanos, int peerNanos) {
    long tokens = Work.tokens(nanos);
    long peerTokens = Work.tokens(peerNanos);
    return List.of(
        new Side("ours", () -> Work.perform(tokens)),
        new Side("the same work", () -> Work.perform(peerTokens)));
  }

  /** Checks the instrument where threads wake each other: the ratio must be 1. */
  static List<Side> peerTwice() {
    return List.of(synchronize(0).get(1), synchronize(0).get(1));
  }

  static List<Side> synchronize(int nanosBetween) {
    long tokens = Work.tokens(nanosBetween);
    return List.of(
        new Side(
            "ours",
            () -> {
              Work.perform(tokens);
              TThread.synchronize(null, Workloads::count);
            }),
        new Side(
            "invokeAndWait",
            () -> {
              Work.perform(tokens);
              EventQueue.invokeAndWait(Workloads::count);
            }));
  }

  /** A burst of calls, which is then waited for. */
  static List<Side> queue(int burst) {
    return List.of(
        new Side(
            "ours",
            () -> {
              for (int i = 0; i < burst; i++) {
                TThread.queue(null, Workloads::count);
              }
              TThread.synchronize(null, Workloads::count);
            }),
        new Side(
            "invokeLater",
            () -> {
              for (int i = 0; i < burst; i++) {
                EventQueue.invokeLater(Workloads::count);
              }
              EventQueue.invokeAndWait(Workloads::count);
            }));
  }

  /** So much work inside the lock, and as much outside. */
  static List<Side> lock(int nanos) {
    long tokens = Work.tokens(nanos);
    CriticalSection section = new CriticalSection();
    ReentrantLock lock = new ReentrantLock();
    Object object = new Object();
    Monitor monitor = new Monitor();
    return List.of(
        new Side(
            "ours",
            () -> {
              section.enter();
              try {
                count();
                Work.perform(tokens);
              } finally {
                section.leave();
              }
              Work.perform(tokens);
            }),
        new Side(
            "ReentrantLock",
            () -> {
              lock.lock();
              try {
                count();
                Work.perform(tokens);
              } finally {
                lock.unlock();
              }
              Work.perform(tokens);
            }),
        new Side(
            "synchronized",
            () -> {
              synchronized (object) {
                count();
                Work.perform(tokens);
              }
              Work.perform(tokens);
            }),
        new Side(
            "Guava's Monitor",
            () -> {
              monitor.enter();
              try {
                count();
                Work.perform(tokens);
              } finally {
                monitor.leave();
              }
              Work.perform(tokens);
            }));
  }

  /** So many reads and then so many writes, with so much work inside each. */
  static List<Side> readWrite(int reads, int writes, int nanos) {
    long tokens = Work.tokens(nanos);
    TMREWSync sync = new TMREWSync();
    ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    return List.of(
        new Side(
            "ours",
            () -> {
              for (int i = 0; i < reads; i++) {
                sync.beginRead();
                try {
                  Work.use(DATA[16]);
                  Work.perform(tokens);
                } finally {
                  sync.endRead();
                }
              }
              for (int i = 0; i < writes; i++) {
                sync.beginWrite();
                try {
                  count();
                  Work.perform(tokens);
                } finally {
                  sync.endWrite();
                }
              }
            }),
        new Side(
            "ReentrantReadWriteLock",
            () -> {
              for (int i = 0; i < reads; i++) {
                lock.readLock().lock();
                try {
                  Work.use(DATA[16]);
                  Work.perform(tokens);
                } finally {
                  lock.readLock().unlock();
                }
              }
              for (int i = 0; i < writes; i++) {
                lock.writeLock().lock();
                try {
                  count();
                  Work.perform(tokens);
                } finally {
                  lock.writeLock().unlock();
                }
              }
            }));
  }

  static List<Side> monitor() {
    Object ours = new Object();
    Object theirs = new Object();
    return List.of(
        new Side(
            "ours",
            () -> {
              TMonitor.enter(ours);
              try {
                count();
              } finally {
                TMonitor.exit(ours);
              }
            }),
        new Side(
            "synchronized",
            () -> {
              synchronized (theirs) {
                count();
              }
            }));
  }

  /** A round trip to a second thread and back. */
  static List<Side> pingPong() {
    Event ping = new Event(false, false);
    Event pong = new Event(false, false);
    Semaphore serve = new Semaphore(0);
    Semaphore answer = new Semaphore(0);
    Crew.forever(
        () -> {
          ping.waitFor();
          pong.set();
        });
    Crew.forever(
        () -> {
          serve.acquire();
          answer.release();
        });
    return List.of(
        new Side(
            "ours",
            () -> {
              ping.set();
              pong.waitFor();
            }),
        new Side(
            "Semaphore",
            () -> {
              serve.release();
              answer.acquire();
            }));
  }

  /** Pops items that a second thread pushes as fast as it can. */
  static List<Side> boundedQueue(int depth) {
    TThreadedQueue<String> ours = new TThreadedQueue<>(depth);
    ArrayBlockingQueue<String> peer = new ArrayBlockingQueue<>(depth);
    Crew.forever(() -> ours.pushItem("item"));
    Crew.forever(() -> peer.put("item"));
    return List.of(new Side("ours", ours::popItem), new Side("ArrayBlockingQueue", peer::take));
  }

  /** 10,000 indices with 200 ns of work each, or on average, rising from nothing. */
  static List<Side> parallelLoop(boolean uneven) {
    int count = 10_000;
    long tokens = Work.tokens(200);
    IntConsumer body = index -> Work.perform(uneven ? 2 * tokens * index / count : tokens);
    return List.of(
        new Side("ours", () -> TParallel.forRange(0, count - 1, body)),
        new Side("IntStream", () -> IntStream.range(0, count).parallel().forEach(body)));
  }

  static List<Side> task() {
    // On two cores the default would be a new thread for each task, which is no fair peer.
    ForkJoinPool pool = new ForkJoinPool();
    return List.of(
        new Side("ours", () -> TTask.future(() -> "result").getValue()),
        new Side(
            "CompletableFuture", () -> CompletableFuture.supplyAsync(() -> "result", pool).join()));
  }
}
