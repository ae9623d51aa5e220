package org.tthread.threading;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.TThread;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.EventObject;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.Waitable;

/**
 * The threads that run tasks and loops. They are daemons, start on demand and end after 20 seconds
 * of idling. Delphi: {@code TThreadPool}.
 *
 * <p>Tasks start in the order in which they came. The pool keeps its minimum of threads working: up
 * to the maximum, one that waits in this library is replaced at once, and one that is blocked in
 * any other way after a tenth of a second. If all are computing and no task has started for two
 * seconds, it adds one more, and then ever more slowly.
 *
 * <p>Threads that take turns at a lock, or at the main thread, are not replaced. If nobody gets a
 * turn, the holder may be waiting for a later task. Then one of them is replaced, and twice as many
 * every 0.4 seconds.
 */
public class TThreadPool implements AutoCloseable {
  /** Room for many tasks that wait, yet a bound on a runaway. */
  private static final int DEFAULT_MAX = 2048;

  /** More than any system runs well. */
  private static final int LIMIT = 32_767;

  private static final TThreadPool DEFAULT = new TThreadPool();

  private final CriticalSection section = new CriticalSection();
  final EventObject drained = new Drained();
  private final JobQueue queue = new JobQueue();
  private final PoolExecutor workers;
  volatile @Nullable Consumer<TThread> onThreadStart;
  volatile @Nullable Consumer<TThread> onThreadTerminate;

  /** The jobs that have not ended, plus one until the shutdown. At 0 it stays. */
  private final AtomicInteger open = new AtomicInteger(1);

  // Written inside the section.
  private volatile boolean shutDown;
  private volatile int min = Math.min(TThread.getProcessorCount(), DEFAULT_MAX);

  /** Creates a pool. Delphi: {@code Create}. */
  @SuppressWarnings("this-escape") // Nothing is called on it before the first job.
  public TThreadPool() {
    workers = new PoolExecutor(this, queue, min, DEFAULT_MAX);
  }

  /**
   * Returns the pool that is used unless another is given. Delphi: {@code Default}.
   *
   * @return the pool
   */
  public static TThreadPool getDefault() {
    return DEFAULT;
  }

  /**
   * Returns the pool to which the calling thread belongs. Delphi: {@code Current}.
   *
   * @return that pool, or the default one on any other thread
   */
  public static TThreadPool getCurrent() {
    return Thread.currentThread() instanceof PoolThread thread ? thread.workers.pool : DEFAULT;
  }

  /**
   * Returns what a new thread runs first. Delphi: {@code OnThreadStart}.
   *
   * @return the handler, or null
   */
  public @Nullable Consumer<TThread> getOnThreadStart() {
    return onThreadStart;
  }

  /**
   * Sets what each thread that starts from now on runs before its first task. What it throws is
   * logged. Delphi: {@code OnThreadStart}.
   *
   * @param handler receives {@link TThread#current}; null for none
   */
  public void setOnThreadStart(@Nullable Consumer<TThread> handler) {
    onThreadStart = handler;
  }

  /**
   * Returns what a thread runs last. Delphi: {@code OnThreadTerminate}.
   *
   * @return the handler, or null
   */
  public @Nullable Consumer<TThread> getOnThreadTerminate() {
    return onThreadTerminate;
  }

  /**
   * Sets what each thread runs as it ends; {@link #free} waits for that. What it throws is logged.
   * Delphi: {@code OnThreadTerminate}.
   *
   * @param handler receives {@link TThread#current}; null for none
   */
  public void setOnThreadTerminate(@Nullable Consumer<TThread> handler) {
    onThreadTerminate = handler;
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
   * Sets how many threads work at once, at any time. 0 stands for the number of processors. Delphi:
   * {@code SetMinWorkerThreads}.
   *
   * @param count the number
   * @return false, with nothing changed, if it is not from 0 to the maximum
   */
  public boolean setMinWorkerThreads(int count) {
    try (var held = section.guard()) {
      return count <= workers.max && setLimits(count, workers.max);
    }
  }

  /**
   * Returns how many threads there may be, those that wait included. Delphi: {@code
   * MaxWorkerThreads}.
   *
   * @return the number, at first 2,048
   */
  public int getMaxWorkerThreads() {
    return workers.max;
  }

  /**
   * Sets how many threads there may be, at any time, and lowers the minimum to that if need be.
   * Threads beyond it end as their tasks do. Delphi: {@code SetMaxWorkerThreads}.
   *
   * @param count the number
   * @return false, with nothing changed, if it is not from 1 to 32,767
   */
  public boolean setMaxWorkerThreads(int count) {
    try (var held = section.guard()) {
      return setLimits(Math.min(min, count), count);
    }
  }

  private boolean setLimits(int newMin, int newMax) {
    if (newMin < 0 || newMax < 1 || newMax > LIMIT) {
      return false;
    }
    min = newMin;
    workers.setLimits(newMin > 0 ? newMin : Math.min(TThread.getProcessorCount(), newMax), newMax);
    return true;
  }

  /** Returns how many threads work at once, which is never 0. */
  final int parallelism() {
    return workers.min;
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

  final void execute(Job job) {
    checkOpen();
    if (open.getAndUpdate(count -> count == 0 ? 0 : count + 1) == 0) {
      throw refusal();
    }
    try {
      workers.submitJob(job);
    } catch (RuntimeException | Error e) {
      if (withdraw(job)) {
        throw e;
      }
    }
  }

  /** Takes back a job that no thread has taken, and returns whether it could. */
  final boolean withdraw(Job job) {
    boolean withdrawn = queue.withdraw(job);
    if (withdrawn) {
      jobEnded();
    }
    return withdrawn;
  }

  /** The executor is shut down last, since until then the jobs may start others. */
  final void jobEnded() {
    if (open.decrementAndGet() == 0) {
      workers.shutdown();
    }
  }

  /**
   * Returns the threads of which one must move for a waiting job to start; none if more can be had.
   */
  final List<Thread> threadsIfFull() {
    List<Thread> threads = List.copyOf(workers.threads);
    return threads.size() >= workers.max ? threads : List.of();
  }

  private boolean isOwnThread() {
    return Thread.currentThread() instanceof PoolThread thread && thread.workers.pool == this;
  }

  private IllegalStateException refusal() {
    return new IllegalStateException(Names.refusal("use", this, "it has been shut down"));
  }

  private List<String> describeJobs() {
    List<String> lines = new ArrayList<>();
    for (PoolThread thread : workers.threads) {
      Runnable job = thread.job;
      if (job != null) {
        lines.add(Names.of(thread) + " runs " + job);
      }
    }
    long waiting = queue.countNeeded(Integer.MAX_VALUE);
    if (waiting > 0) {
      lines.add(waiting + " not yet begun");
    }
    // No line would say that all has ended.
    if (lines.isEmpty() && open.get() > 0) {
      lines.add("a job is just beginning or ending");
    } else if (lines.isEmpty() && onThreadTerminate != null && !drained.isSet()) {
      lines.add("OnThreadTerminate has not ended on every thread");
    }
    return List.copyOf(lines);
  }

  private final class Drained extends CompletionEvent {
    @Override
    public List<Thread> holders() {
      return Stream.concat(
              workers.threads.stream().filter(thread -> thread.job != null),
              workers.inHook.stream())
          .distinct()
          .toList();
    }

    @Override
    public String toString() {
      return "the work of " + TThreadPool.this + " to end";
    }
  }
}
