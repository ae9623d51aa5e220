package org.tthread.threading;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Timeouts;
import org.tthread.kernel.EDeadlock;
import org.tthread.kernel.Waitable;

/**
 * Makes tasks, and waits for several. Delphi: {@code TTask}.
 *
 * <p>A thread of the pool that waits without limit for a task of that pool runs it itself, if it
 * has not begun. Such runs nest at most 64 deep. {@code waitForAny} never runs a task.
 */
public final class TTask {
  private TTask() {}

  /**
   * Makes a task that waits for {@link ITask#start}. Delphi: {@code Create}.
   *
   * @param body the work
   * @return the task
   */
  public static ITask create(Runnable body) {
    return create(body, TThreadPool.getDefault());
  }

  /**
   * As {@link #create(Runnable)}, on a given pool.
   *
   * @param body the work
   * @param pool the pool
   * @return the task
   */
  public static ITask create(Runnable body, TThreadPool pool) {
    return new Task<>(body, Executors.callable(requireNonNull(body, "body")), pool);
  }

  /**
   * Makes a task and starts it. Delphi: {@code Run}.
   *
   * @param body the work
   * @return the task
   */
  public static ITask run(Runnable body) {
    return create(body).start();
  }

  /**
   * As {@link #run(Runnable)}, on a given pool.
   *
   * @param body the work
   * @param pool the pool
   * @return the task
   * @throws IllegalStateException if the pool has been shut down
   */
  public static ITask run(Runnable body, TThreadPool pool) {
    return create(body, pool).start();
  }

  /**
   * Makes a task with a result and starts it. Delphi: {@code Future}.
   *
   * @param <T> the type of the result
   * @param body the work
   * @return the task
   */
  public static <T extends @Nullable Object> IFuture<T> future(Callable<T> body) {
    return future(body, TThreadPool.getDefault());
  }

  /**
   * As {@link #future(Callable)}, on a given pool.
   *
   * @param <T> the type of the result
   * @param body the work
   * @param pool the pool
   * @return the task
   * @throws IllegalStateException if the pool has been shut down
   */
  public static <T extends @Nullable Object> IFuture<T> future(Callable<T> body, TThreadPool pool) {
    return new Task<>(body, body, pool).start();
  }

  /**
   * Returns the task whose body is running on this thread. Delphi: {@code CurrentTask}.
   *
   * @return the task, or null
   */
  public static @Nullable ITask currentTask() {
    return Thread.currentThread() instanceof PoolThread thread ? thread.task : null;
  }

  /**
   * Waits until every task has ended. Delphi: {@code WaitForAll}.
   *
   * @param tasks the tasks
   * @return true
   * @throws EAggregateException with every failure, if a body threw
   * @throws EOperationCancelled otherwise, if a task was cancelled
   * @throws EDeadlock if the library breaks this wait
   */
  public static boolean waitForAll(ITask... tasks) {
    return waitForAll(tasks, Waitable.INFINITE);
  }

  /**
   * As {@link #waitForAll(ITask...)}, for a limited time.
   *
   * @param tasks the tasks
   * @param timeoutMs the limit; 0 polls
   * @return false if the timeout came first
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public static boolean waitForAll(ITask[] tasks, long timeoutMs) {
    return TaskWaits.all(list(tasks), Timeouts.toNanos(timeoutMs));
  }

  /**
   * As {@link #waitForAll(ITask[], long)}.
   *
   * @param tasks the tasks
   * @param timeout the limit; zero polls
   * @return false if the timeout came first
   */
  public static boolean waitForAll(ITask[] tasks, Duration timeout) {
    return waitForAll(tasks, Timeouts.toMillis(timeout));
  }

  /**
   * Waits until a task has ended, in whatever way; a wait for that one tells how. Delphi: {@code
   * WaitForAny}.
   *
   * @param tasks the tasks
   * @return the lowest index of one that has
   * @throws IllegalArgumentException if there is no task
   * @throws EDeadlock if the library breaks this wait
   */
  public static int waitForAny(ITask... tasks) {
    return waitForAny(tasks, Waitable.INFINITE);
  }

  /**
   * As {@link #waitForAny(ITask...)}, for a limited time.
   *
   * @param tasks the tasks
   * @param timeoutMs the limit; 0 polls
   * @return the index, or -1 if the timeout came first
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public static int waitForAny(ITask[] tasks, long timeoutMs) {
    return TaskWaits.any(list(tasks), Timeouts.toNanos(timeoutMs));
  }

  /**
   * As {@link #waitForAny(ITask[], long)}.
   *
   * @param tasks the tasks
   * @param timeout the limit; zero polls
   * @return the index, or -1 if the timeout came first
   */
  public static int waitForAny(ITask[] tasks, Duration timeout) {
    return waitForAny(tasks, Timeouts.toMillis(timeout));
  }

  private static List<Task<?>> list(ITask[] tasks) {
    return Stream.of(tasks).<Task<?>>map(task -> (Task<?>) requireNonNull(task, "task")).toList();
  }
}
