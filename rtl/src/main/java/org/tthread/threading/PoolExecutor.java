package org.tthread.threading;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.TThread;
import org.tthread.internal.support.Log;
import org.tthread.kernel.CriticalSection;

/**
 * Starts, runs and retires the threads of a pool. How many there should be is decided here for a
 * wait of ours, and otherwise by the {@link PoolSizer}.
 */
final class PoolExecutor {
  /**
   * A thread beyond the minimum idles only this long, lest it be there to compute beside too many.
   */
  private static final long EXTRA_IDLE_NANOS = 2_000_000_000;

  // Tests replace these two.
  volatile long idleNanos = TimeUnit.SECONDS.toNanos(20);
  volatile Consumer<Thread> starter = Thread::start;

  /** The most threads that there should be just now. Written inside {@link #resizing}. */
  volatile int target;

  final TThreadPool pool;
  final JobQueue queue;
  volatile int min;
  volatile int max;

  /** The threads that have begun to run. */
  final Set<PoolThread> threads = ConcurrentHashMap.newKeySet();

  /** The threads that are inside OnThreadStart or OnThreadTerminate. */
  final Set<Thread> inHook = ConcurrentHashMap.newKeySet();

  private final PoolSizer watch = new PoolSizer(this);
  private final CriticalSection resizing = new CriticalSection();

  /** The threads that sleep in a wait of ours in the middle of a job, other than for a turn. */
  private final AtomicInteger waiting = new AtomicInteger();

  /** The threads that take jobs. */
  private final AtomicInteger size = new AtomicInteger();

  /** The threads that have not ended, plus one until the shutdown. At 0 it stays. */
  private final AtomicInteger unfinished = new AtomicInteger(1);

  PoolExecutor(TThreadPool pool, JobQueue queue, int min, int max) {
    target = min;
    this.pool = pool;
    this.queue = queue;
    this.min = min;
    this.max = max;
  }

  void submitJob(Job job) {
    if (!queue.submit(job)) {
      watch.ensureRunning();
      growTo(min + waiting.get());
    }
  }

  /** Takes effect at once for idle threads and waiting jobs, and for the others as jobs end. */
  void setLimits(int newMin, int newMax) {
    try (var held = resizing.guard()) {
      min = newMin;
      max = newMax;
      target = Math.min(newMin + waiting.get(), newMax);
    }
    queue.wakeIdle();
    growTo(min + waiting.get());
  }

  void addWaiting(int delta) {
    int count = waiting.addAndGet(delta);
    if (delta > 0 && !queue.isEmpty()) {
      growTo(min + count);
    }
  }

  /** Starts threads, as far as the maximum and the system allow. Throws if there is none at all. */
  void growTo(int wanted) {
    // Never waits, since a wait may be the caller. The watch makes up for a missed wish.
    if (getPoolSize() >= Math.min(wanted, max) || !resizing.tryEnter()) {
      return;
    }
    try {
      target = Math.min(wanted, max);
      for (int jobs = queue.size(); jobs > 0 && getPoolSize() < target; jobs--) {
        startThread();
      }
    } catch (OutOfMemoryError e) {
      if (getPoolSize() == 0) {
        throw e;
      }
    } finally {
      resizing.leave();
    }
  }

  /** Has threads retire, each as its job ends, until there are no more than this. */
  void shrinkTo(int wanted) {
    try (var held = resizing.guard()) {
      target = Math.min(target, Math.max(wanted, min + waiting.get()));
    }
  }

  private void startThread() {
    PoolThread thread = new PoolThread(this, this::runThread);
    if (unfinished.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0) {
      size.incrementAndGet();
      try {
        starter.accept(thread);
      } catch (RuntimeException | Error e) {
        size.decrementAndGet();
        finishOne();
        throw e;
      }
    }
  }

  int getPoolSize() {
    return size.get();
  }

  long idleNanos() {
    return threads.size() > min ? Math.min(idleNanos, EXTRA_IDLE_NANOS) : idleNanos;
  }

  private void runThread(PoolThread thread) {
    try {
      threads.add(thread);
      call(pool.onThreadStart, "OnThreadStart");
      thread.keepSettings();
      while (runNextJob(thread)) {}
    } finally {
      if (!thread.retired) {
        size.decrementAndGet();
      }
      threads.remove(thread);
      try {
        // A submitter adds its job and then reads the size, so one of us sees the other.
        if (!queue.isEmpty()) {
          if (thread.wasIdle) {
            watch.ensureRunning(); // A submitter that counted on this thread has not.
          }
          growTo(min + waiting.get());
        }
      } finally {
        Thread.interrupted();
        call(pool.onThreadTerminate, "OnThreadTerminate");
        finishOne();
      }
    }
  }

  private boolean runNextJob(PoolThread thread) {
    Job job = queue.take(thread, idleNanos());
    if (job != null) {
      Thread.interrupted();
      thread.job = job;
      try {
        job.run();
      } finally {
        thread.job = null;
        thread.reset();
        pool.jobEnded();
      }
    }
    return job != null;
  }

  /** Counts the calling thread out, if there are too many. */
  boolean retireIfSurplus() {
    int seen = size.get();
    return seen > target && (size.compareAndSet(seen, seen - 1) || retireIfSurplus());
  }

  private void call(@Nullable Consumer<TThread> hook, String name) {
    try {
      if (hook != null) {
        inHook.add(Thread.currentThread());
        hook.accept(TThread.current());
      }
    } catch (Throwable e) {
      Log.error("An exception escaped {} of {}", name, pool, e);
    } finally {
      inHook.remove(Thread.currentThread());
    }
  }

  /** Ends the threads. Called once, when no job is left. */
  void shutdown() {
    queue.close();
    finishOne();
  }

  private void finishOne() {
    if (unfinished.decrementAndGet() == 0) {
      pool.drained.set();
    }
  }
}
