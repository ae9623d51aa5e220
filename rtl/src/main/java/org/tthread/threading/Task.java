package org.tthread.threading;

import static java.util.Objects.requireNonNull;
import static org.tthread.threading.TTaskStatus.CANCELED;
import static org.tthread.threading.TTaskStatus.COMPLETED;
import static org.tthread.threading.TTaskStatus.CREATED;
import static org.tthread.threading.TTaskStatus.EXCEPTION;
import static org.tthread.threading.TTaskStatus.RUNNING;
import static org.tthread.threading.TTaskStatus.WAITING_TO_RUN;

import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.EventObject;
import org.tthread.sysutils.EAbort;

/** The one implementation of {@link ITask} and {@link IFuture}. */
final class Task<T extends @Nullable Object> implements IFuture<T>, Runnable {
  /*
   * Whoever moves the status away from WAITING_TO_RUN or CREATED owes the call of finish(): the
   * thread that runs the body, or the one that cancels before it has begun.
   */

  final TThreadPool pool;

  /** Published by {@link #done}, like {@link #value}. */
  @Nullable Throwable failure;

  /** Whether someone has been given the failure. */
  volatile boolean observed;

  /** Those who are going to ask for the failure, unless they time out. */
  final AtomicInteger waiters = new AtomicInteger();

  final EventObject done = new Done();

  private final Class<?> origin;
  private final AtomicReference<TTaskStatus> status = new AtomicReference<>(CREATED);

  /** Each is run by whoever manages to take it out, once the task has ended. */
  private final Deque<Runnable> listeners = new ConcurrentLinkedDeque<>();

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
    }
    return this;
  }

  /** Runs the body, on a thread of the pool, unless another has taken it or it is cancelled. */
  @Override
  public void run() {
    if (!status.compareAndSet(WAITING_TO_RUN, RUNNING)) {
      return;
    }
    PoolThread thread = (PoolThread) Thread.currentThread();
    Task<?> outer = thread.task;
    runner = thread;
    thread.task = this;
    try {
      value = requireNonNull(body).call();
      status.compareAndSet(RUNNING, COMPLETED);
    } catch (Throwable e) {
      fail(e);
    } finally {
      thread.task = outer;
      finish();
    }
  }

  private void fail(Throwable thrown) {
    if (status.compareAndSet(RUNNING, EXCEPTION)) {
      failure = thrown;
      if (!(thrown instanceof EAbort)) {
        UnobservedFailures.add(this);
      }
    } else if (!(thrown instanceof EOperationCancelled || thrown instanceof EAbort)) {
      Log.error("{} failed {}", this, "after it was cancelled", thrown);
    }
  }

  private void finish() {
    body = null;
    runner = null;
    done.set();
    runListeners();
  }

  /** Adds a listener that never blocks, ahead of the futures, whose dependent actions may. */
  void addListener(Runnable listener) {
    listeners.addFirst(listener);
    runIfEnded(listener);
  }

  private void runIfEnded(Runnable listener) {
    if (done.isSet() && listeners.remove(listener)) {
      listener.run();
    }
  }

  void removeListener(Runnable listener) {
    listeners.remove(listener);
  }

  private void runListeners() {
    for (Runnable listener = listeners.poll(); listener != null; listener = listeners.poll()) {
      listener.run();
    }
  }

  @Override
  public void cancel() {
    TTaskStatus before =
        status.getAndUpdate(now -> now == COMPLETED || now == EXCEPTION ? now : CANCELED);
    if (before == CREATED || before == WAITING_TO_RUN) {
      finish();
    }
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
      Runnable listener = () -> settle(future);
      listeners.addLast(listener);
      runIfEnded(listener);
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
      future.completeExceptionally(failure);
    } else if (status.get() == CANCELED) {
      future.cancel(false);
    } else {
      future.complete(value);
    }
  }

  @Override
  public String toString() {
    return Names.of("task", null, this) + " (" + origin.getName() + ')';
  }

  private final class Done extends EventObject {
    Done() {
      super(true, false);
    }

    @Override
    public Kind kind() {
      return Kind.WORK;
    }

    @Override
    public List<Thread> holders() {
      Thread thread = runner;
      return thread == null ? List.of() : List.of(thread);
    }

    @Override
    public String holderRole() {
      return "runs " + Task.this;
    }

    @Override
    public @Nullable String hint() {
      return status.get() == CREATED ? "That task has not been started" : null;
    }

    @Override
    public String toString() {
      return "the end of " + Task.this;
    }
  }
}
