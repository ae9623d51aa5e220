package org.tthread.internal;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a long {@link Wait} in which its thread runs none of the application's code, and so
 * lets go of nothing. Seeing the same stall twice proves that the thread did not move in between.
 */
public final class Stall {
  /** By thread id, which is all that the JVM tells about the owner of a monitor. */
  private static final Map<Long, Stall> CURRENT = new ConcurrentHashMap<>();

  final Thread thread = Thread.currentThread();
  final boolean onMainThread = MainRole.get().isCurrent();
  final Wait wait;

  /** Chosen to break a deadlock, and so as good as running. Written under the watchdog's latch. */
  volatile boolean condemned;

  /** Odd while the thread is in {@link Blocker#recheck}, where it may take locks for a moment. */
  final AtomicInteger rechecks = new AtomicInteger();

  /** What the thread must throw, once the deadlock has been logged. */
  volatile @Nullable Diagnosis verdict;

  private final Long id = thread.getId();

  Stall(Wait wait) {
    this.wait = wait;
  }

  /** Returns the stalls of all threads. */
  public static List<Stall> all() {
    return List.copyOf(CURRENT.values());
  }

  static @Nullable Stall of(long threadId) {
    return CURRENT.get(threadId);
  }

  void publish() {
    CURRENT.put(id, this);
  }

  void end() {
    CURRENT.remove(id, this);
  }

  void recheck() {
    rechecks.incrementAndGet();
    try {
      wait.blocker.recheck();
    } finally {
      rechecks.incrementAndGet();
    }
  }

  boolean isCurrent() {
    return CURRENT.get(id) == this;
  }

  /** Returns the waiting thread. */
  public Thread thread() {
    return thread;
  }

  /** Returns what it waits for. */
  public Blocker blocker() {
    return wait.blocker;
  }

  /** Returns how long it has been waiting. */
  public long elapsedNanos() {
    return wait.elapsedNanos();
  }
}
