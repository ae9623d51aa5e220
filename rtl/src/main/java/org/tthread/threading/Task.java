package org.tthread.threading;

import static java.util.Objects.requireNonNull;
import static org.tthread.threading.TTaskStatus.CANCELED;
import static org.tthread.threading.TTaskStatus.COMPLETED;
import static org.tthread.threading.TTaskStatus.CREATED;
import static org.tthread.threading.TTaskStatus.EXCEPTION;
import static org.tthread.threading.TTaskStatus.RUNNING;
import static org.tthread.threading.TTaskStatus.WAITING_TO_RUN;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.HelperThreads;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.InterruptScope;
import org.tthread.internal.waiting.EventObject;
import org.tthread.sysutils.EAbort;

/** The one implementation of {@link ITask} and {@link IFuture}. */
final class Task<T extends @Nullable Object> extends Job implements IFuture<T> {
  /*
   * Whoever moves the status away from WAITING_TO_RUN or CREATED owes the call of finish(): the
   * thread that runs the body, or the one that cancels before it has begun.
   */

  private static final AtomicInteger LAST_ID = new AtomicInteger();

  final TThreadPool pool;

  /** Published by {@link #done}, like {@link #value}. */
  @Nullable Throwable failure;

  /** Whether someone has been given the failure. */
  volatile boolean observed;

  /** Those who are going to ask for the failure, unless they time out. */
  final AtomicInteger waiters = new AtomicInteger();

  final EventObject done = new Done();

  private final int id = LAST_ID.incrementAndGet();
  private final InterruptScope interrupts = new InterruptScope();
  private final Class<?> origin;
  private final AtomicReference<TTaskStatus> status = new AtomicReference<>(CREATED);

  // Each is run by whoever manages to take it out, once the task has ended.
  private final Queue<Runnable> listeners = new ConcurrentLinkedQueue<>();
  private final Queue<Runnable> futures = new ConcurrentLinkedQueue<>();

  /** Dropped at the end, so that a task which is kept keeps nothing else. */
  private @Nullable Callable<T> body;

  private @Nullable T value;
  private volatile @Nullable Thread runner;

  /** Reports name the task after the class of {@code origin}, the user's own object. */
  Task(Object origin, Callable<T> body, TThreadPool pool) {
    this.origin = requireNonNull(origin, "body").getClass();
    this.body = body;
    this.pool = requireNonNull(pool, "pool");
  }

  @Override
  public IFuture<T> start() {
    if (status.compareAndSet(CREATED, WAITING_TO_RUN)) {
      try {
        pool.execute(this);
      } catch (RuntimeException | Error e) {
        cancel();
        throw e;
      }
      if (status.get() == CANCELED) {
        pool.withdraw(this); // Its canceller may have looked before it was in the queue.
      }
    }
    return this;
  }

  /** Runs the body, on a thread of the pool, unless another has taken it or it is cancelled. */
  @Override
  public void run() {
    if (status.compareAndSet(WAITING_TO_RUN, RUNNING)) {
      runBody((PoolThread) Thread.currentThread());
      runAll(futures);
    }
  }

  /**
   * As {@link #run}, on top of a waiter, of which the task gets nothing and to which it gives
   * nothing.
   */
  void runInline() {
    if (status.get() != WAITING_TO_RUN
        || !pool.withdraw(this)
        || !status.compareAndSet(WAITING_TO_RUN, RUNNING)) {
      return;
    }
    PoolThread thread = (PoolThread) Thread.currentThread();
    Task<?> outer = thread.task;
    boolean interrupted = outer == null ? Thread.interrupted() : outer.interrupts.close();
    try {
      runBody(thread);
    } finally {
      thread.task = outer;
      if (outer != null) {
        outer.interrupts.open(interrupted);
      } else if (interrupted) {
        thread.interrupt();
      }
    }
    if (!futures.isEmpty()) {
      // Not here, since a dependent action may wait for the waiter. Nor in the pool, which may be
      // full of threads that wait for the future.
      try {
        HelperThreads.start("TThread future", () -> runAll(futures));
      } catch (OutOfMemoryError noThread) {
        runAll(futures);
      }
    }
  }

  private void runBody(PoolThread thread) {
    runner = thread;
    thread.task = this;
    interrupts.open(false);
    try {
      value = requireNonNull(body).call();
      interrupts.close();
      status.compareAndSet(RUNNING, COMPLETED);
    } catch (Throwable e) {
      interrupts.close();
      fail(e);
    } finally {
      thread.task = null;
      finish();
    }
  }

  private void fail(Throwable thrown) {
    if (status.compareAndSet(RUNNING, EXCEPTION)) {
      failure = thrown;
      if (!isOnly(thrown, EAbort.class::isInstance)) {
        UnobservedFailures.add(this);
      }
    } else if (!isOnly(thrown, this::answersCancellation)) {
      Log.error("{} failed {}", this, "after it was cancelled", thrown);
    }
  }

  private boolean answersCancellation(Throwable thrown) {
    return thrown instanceof EOperationCancelled
        || thrown instanceof EAbort
        || interrupts.explains(thrown);
  }

  /** Looks inside the failure of a nested wait or loop. */
  private static boolean isOnly(Throwable thrown, Predicate<Throwable> kind) {
    return (thrown instanceof EAggregateException all && all.getCount() > 0)
        ? all.getInnerExceptions().stream().allMatch(kind)
        : kind.test(thrown);
  }

  private void finish() {
    body = null;
    runner = null;
    done.set();
    runAll(listeners);
  }

  /** Adds a listener that never blocks. */
  void addListener(Runnable listener) {
    add(listeners, listener);
  }

  private void add(Queue<Runnable> list, Runnable listener) {
    list.add(listener);
    if (done.isSet() && list.remove(listener)) {
      listener.run();
    }
  }

  void removeListener(Runnable listener) {
    listeners.remove(listener);
  }

  private static void runAll(Queue<Runnable> list) {
    for (Runnable listener = list.poll(); listener != null; listener = list.poll()) {
      listener.run();
    }
  }

  @Override
  public void cancel() {
    TTaskStatus before =
        status.getAndUpdate(now -> now == COMPLETED || now == EXCEPTION ? now : CANCELED);
    if (before == CREATED || before == WAITING_TO_RUN) {
      pool.withdraw(this);
      finish();
      runAll(futures);
    }
  }

  @Override
  public void cancelAndInterrupt() {
    cancel();
    if (status.get() == CANCELED) {
      interrupts.interrupt();
    }
  }

  @Override
  public int getId() {
    return id;
  }

  @Override
  public void checkCanceled() {
    if (status.get() == CANCELED) {
      throw new EOperationCancelled(this + " was cancelled");
    }
  }

  @Override
  public TTaskStatus getStatus() {
    return requireNonNull(status.get());
  }

  @Override
  public void waitFor() {
    TaskWaits.all(List.of(this), Timeouts.FOREVER);
  }

  @Override
  public boolean waitFor(long timeoutMs) {
    return TaskWaits.all(List.of(this), Timeouts.toNanos(timeoutMs));
  }

  @Override
  @SuppressWarnings("NullAway") // It has what the body returned, null only if T allows.
  public T getValue() {
    waitFor();
    return value;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The action cannot fail.
  public CompletableFuture<T> toCompletableFuture() {
    observed = true;

    CompletableFuture<T> future = new CompletableFuture<>();
    if (done.isSet()) {
      settle(future);
    } else {
      add(futures, () -> settle(future));
    }
    future.whenComplete(
        (result, thrown) -> {
          if (future.isCancelled()) {
            cancel();
          }
        });
    return future;
  }

  private void settle(CompletableFuture<T> future) {
    if (failure != null) {
      // Bare, a CancellationException would make the future look cancelled.
      future.completeExceptionally(
          failure instanceof CancellationException ? new CompletionException(failure) : failure);
    } else if (status.get() == CANCELED) {
      future.cancel(false);
    } else {
      future.complete(value);
    }
  }

  @Override
  public String toString() {
    return "task " + id + " (" + origin.getName() + ')';
  }

  private final class Done extends CompletionEvent {
    @Override
    public List<Thread> holders() {
      Thread thread = runner;
      if (thread != null) {
        return List.of(thread);
      }
      return status.get() == WAITING_TO_RUN ? pool.threadsIfFull() : List.of();
    }

    @Override
    public boolean anyHolderSuffices() {
      return runner == null;
    }

    @Override
    public String holderRole() {
      return runner != null ? "runs " + Task.this : "takes up a place in the full " + pool;
    }

    @Override
    public @Nullable String hint() {
      return status.get() == CREATED ? "That task has not been started" : null;
    }

    @Override
    public String toString() {
      boolean starved = status.get() == WAITING_TO_RUN && !pool.threadsIfFull().isEmpty();
      return "the end of " + Task.this + (starved ? ", queued in the full " + pool : "");
    }
  }
}
