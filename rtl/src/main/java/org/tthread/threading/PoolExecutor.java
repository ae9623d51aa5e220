package org.tthread.threading;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.TThread;
import org.tthread.internal.support.Log;
import org.tthread.kernel.CriticalSection;

/**
 * The threads of a pool that is in use. The executor starts, runs and retires them; how many there
 * should be is decided here, at once for a wait of ours, and otherwise by the {@link PoolSizer}.
 */
final class PoolExecutor extends ThreadPoolExecutor {
  private static final long IDLE_SECONDS = 20;

  final TThreadPool pool;
  final JobQueue queue;
  final int min;
  final int max;

  /** The threads that have begun to run. */
  final Set<PoolThread> threads = ConcurrentHashMap.newKeySet();

  /** The threads that are inside OnThreadStart or OnThreadTerminate. */
  final Set<Thread> inHook = ConcurrentHashMap.newKeySet();

  private final PoolSizer watch = new PoolSizer(this);
  private final CriticalSection resizing = new CriticalSection();

  /** The threads that sleep in a wait of ours in the middle of a job. */
  private final AtomicInteger waiting = new AtomicInteger();

  /** The threads, plus one until the executor has terminated. */
  private final AtomicInteger unfinished = new AtomicInteger(1);

  PoolExecutor(TThreadPool pool, JobQueue queue, int min, int max) {
    super(min, min, IDLE_SECONDS, TimeUnit.SECONDS, queue);
    this.pool = pool;
    this.queue = queue;
    this.min = min;
    this.max = max;
    allowCoreThreadTimeOut(true);
    setThreadFactory(work -> new PoolThread(this, work));
  }

  /** Not {@link #execute}, which gives a job to a new thread ahead of those in the queue. */
  void submitJob(Job job) {
    if (!queue.submit(job)) {
      watch.ensureRunning();
      growTo(min + waiting.get());
    }
  }

  void addWaiting(int delta) {
    int count = waiting.addAndGet(delta);
    if (delta > 0 && !queue.isEmpty()) {
      growTo(min + count);
    }
  }

  /** Starts threads, as far as the maximum and the system allow. Throws if there is none at all. */
  void growTo(int wanted) {
    int size = Math.min(wanted, max);
    // Never waits, since a wait may be the caller. The watch makes up for a missed wish.
    if (getPoolSize() >= size || !resizing.tryEnter()) {
      return;
    }
    try {
      // For a moment the count may include both a thread that retires and its successor.
      setSize(Math.min(max, Math.max(size, getPoolSize())));
      for (int jobs = queue.size(); jobs > 0 && prestartCoreThread(); jobs--) {}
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
      setSize(Math.min(getMaximumPoolSize(), Math.max(wanted, min + waiting.get())));
    }
  }

  private void setSize(int size) {
    if (size > getMaximumPoolSize()) {
      setMaximumPoolSize(size);
      setCorePoolSize(size);
    } else if (size < getMaximumPoolSize()) {
      setCorePoolSize(size);
      setMaximumPoolSize(size);
    }
  }

  boolean hasExtraThreads() {
    return threads.size() > min;
  }

  boolean isFull() {
    return threads.size() >= max;
  }

  void runThread(PoolThread thread, Runnable work) {
    unfinished.incrementAndGet();
    threads.add(thread);
    try {
      call(pool.onThreadStart, "OnThreadStart");
      thread.keepSettings();
      work.run();
    } finally {
      threads.remove(thread);
      Thread.interrupted(); // That is how the executor tells an idle thread to end.
      call(pool.onThreadTerminate, "OnThreadTerminate");
      finishOne();
    }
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

  @Override
  protected void beforeExecute(Thread thread, Runnable job) {
    ((PoolThread) thread).job = job;
  }

  @Override
  protected void afterExecute(Runnable job, @Nullable Throwable thrown) {
    PoolThread thread = (PoolThread) Thread.currentThread();
    thread.job = null;
    thread.reset();
    pool.jobEnded();
  }

  @Override
  protected void terminated() {
    finishOne();
  }

  private void finishOne() {
    if (unfinished.decrementAndGet() == 0) {
      pool.drained.set();
    }
  }
}
