package org.tthread.threading;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.TThread;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.EventObject;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.Waitable;

/**
 * The threads that run tasks and loops. They are daemons, start on demand and end after a minute of
 * idling. Delphi: {@code TThreadPool}.
 *
 * <p>The pool keeps its minimum of threads working. One that waits in this library is replaced, up
 * to the maximum; one that blocks in any other way, as in {@code Thread.sleep} or I/O, is not.
 */
public class TThreadPool implements AutoCloseable {
  /** Room for many tasks that wait, yet a bound on a runaway. */
  private static final int DEFAULT_MAX = 2048;

  /** What a ForkJoinPool allows. */
  private static final int LIMIT = 32_767;

  private static final TThreadPool DEFAULT = new TThreadPool();

  private final CriticalSection section = new CriticalSection();
  private final Set<PoolThread> threads = ConcurrentHashMap.newKeySet();
  private final EventObject drained = new Drained();

  /** The jobs that have not ended, plus one until the shutdown. At 0 it stays. */
  private final AtomicInteger open = new AtomicInteger(1);

  // Written inside the section.
  private volatile int min = Math.min(TThread.getProcessorCount(), DEFAULT_MAX);
  private volatile int max = DEFAULT_MAX;
  private volatile boolean shutDown;
  private volatile @Nullable ForkJoinPool pool;

  /** Creates a pool. Delphi: {@code Create}. */
  public TThreadPool() {}

  /**
   * Returns the pool that is used unless another is given. Delphi: {@code Default}.
   *
   * @return the pool
   */
  public static TThreadPool getDefault() {
    return DEFAULT;
  }

  /**
   * Returns how many threads work at once. Delphi: {@code MinWorkerThreads}.
   *
   * @return the number, at first that of the processors
   */
  public int getMinWorkerThreads() {
    return min;
  }

  /**
   * Sets how many threads work at once. Delphi: {@code SetMinWorkerThreads}.
   *
   * @param count the number
   * @return false, with nothing changed, if it is not from 1 to the maximum or the pool has been
   *     used
   */
  public boolean setMinWorkerThreads(int count) {
    try (var held = section.guard()) {
      return count <= max && setLimits(count, max);
    }
  }

  /**
   * Returns how many threads there may be, those that wait included. Delphi: {@code
   * MaxWorkerThreads}.
   *
   * @return the number, at first 2,048
   */
  public int getMaxWorkerThreads() {
    return max;
  }

  /**
   * Sets how many threads there may be, and lowers the minimum to that if need be. Delphi: {@code
   * SetMaxWorkerThreads}.
   *
   * @param count the number
   * @return false, with nothing changed, if it is not from 1 to 32,767 or the pool has been used
   */
  public boolean setMaxWorkerThreads(int count) {
    try (var held = section.guard()) {
      return setLimits(Math.min(min, count), count);
    }
  }

  private boolean setLimits(int newMin, int newMax) {
    if (pool != null || newMin < 1 || newMax > LIMIT) {
      return false;
    }
    min = newMin;
    max = newMax;
    return true;
  }

  /**
   * Has the pool run something for which nobody waits. What it throws is logged. Delphi: {@code
   * QueueWorkItem}.
   *
   * @param work the work
   * @throws IllegalStateException if the pool has been shut down
   */
  public void queueWorkItem(Runnable work) {
    TTask.run(work, this);
  }

  /**
   * Refuses new work, except from the pool's own threads, and waits for the rest to end. It cancels
   * nothing, and may be called again. Not in Delphi.
   *
   * @param timeoutMs the limit; 0 polls
   * @return a line for each thing that is still running or waiting to; none if all has ended
   * @throws IllegalStateException for the default pool, and on one of the pool's own threads
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public List<String> shutdown(long timeoutMs) {
    long nanos = Timeouts.toNanos(timeoutMs);
    if (this == DEFAULT || isOwnThread()) {
      throw new IllegalStateException(
          Names.refusal(
              "shut down",
              this,
              this == DEFAULT ? "it is the default pool" : "this is one of its threads"));
    }
    try (var held = section.guard()) {
      if (!shutDown) {
        shutDown = true;
        jobEnded();
      }
    }
    return TaskWaits.await(drained, nanos) ? List.of() : describeJobs();
  }

  /**
   * As {@link #shutdown(long)}.
   *
   * @param timeout the limit; zero polls
   * @return a line for each thing that is still running or waiting to
   */
  public List<String> shutdown(Duration timeout) {
    return shutdown(Timeouts.toMillis(timeout));
  }

  /**
   * Shuts the pool down, and waits for as long as it takes. Delphi: {@code Free}.
   *
   * @throws IllegalStateException for the default pool, and on one of the pool's own threads
   */
  public void free() {
    shutdown(Waitable.INFINITE);
  }

  /** The same as {@link #free}. */
  @Override
  public final void close() {
    free();
  }

  @Override
  public String toString() {
    return Names.of("TThreadPool", null, this);
  }

  final void checkOpen() {
    if (shutDown && !isOwnThread()) {
      throw refusal();
    }
  }

  final void execute(Runnable job) {
    checkOpen();
    if (open.getAndUpdate(count -> count == 0 ? 0 : count + 1) == 0) {
      throw refusal();
    }
    // The pool may have queued the job before it fails for lack of a thread.
    AtomicBoolean claimed = new AtomicBoolean();
    try {
      pool()
          .execute(
              () -> {
                if (!claimed.getAndSet(true)) {
                  run(job);
                }
              });
    } catch (RuntimeException | Error e) {
      if (!claimed.getAndSet(true)) {
        jobEnded();
        throw e;
      }
    }
  }

  private void run(Runnable job) {
    PoolThread thread = (PoolThread) Thread.currentThread();
    thread.job = job;
    try {
      job.run();
    } finally {
      thread.job = null;
      jobEnded();
    }
  }

  /** The JDK's pool is shut down last, since it takes a thread that waits for one that is idle. */
  private void jobEnded() {
    if (open.decrementAndGet() == 0) {
      ForkJoinPool started = pool;
      if (started != null) {
        started.shutdown();
      }
      drained.set();
    }
  }

  private ForkJoinPool pool() {
    ForkJoinPool started = pool;
    return started != null ? started : startPool();
  }

  private ForkJoinPool startPool() {
    try (var held = section.guard()) {
      ForkJoinPool started = pool;
      if (started == null) {
        started =
            new ForkJoinPool(
                min,
                each -> new PoolThread(each, this, threads),
                null,
                /* asyncMode= */ true,
                0,
                max,
                min,
                saturated -> true,
                1,
                TimeUnit.MINUTES);
        pool = started;
      }
      return started;
    }
  }

  private boolean isOwnThread() {
    return Thread.currentThread() instanceof PoolThread thread && thread.owner == this;
  }

  private IllegalStateException refusal() {
    return new IllegalStateException(Names.refusal("use", this, "it has been shut down"));
  }

  private List<String> describeJobs() {
    List<String> lines = new ArrayList<>();
    for (PoolThread thread : threads) {
      Runnable job = thread.job;
      if (job != null) {
        lines.add(Names.of(thread) + " runs " + job);
      }
    }
    int waiting = open.get() - lines.size();
    if (waiting > 0) {
      lines.add(waiting + " not yet begun");
    }
    return List.copyOf(lines);
  }

  private final class Drained extends EventObject {
    Drained() {
      super(true, false);
    }

    @Override
    public Kind kind() {
      return Kind.WORK;
    }

    @Override
    public List<Thread> holders() {
      return threads.stream().filter(thread -> thread.job != null).map(Thread.class::cast).toList();
    }

    @Override
    public String toString() {
      return "the work of " + TThreadPool.this + " to end";
    }
  }
}
