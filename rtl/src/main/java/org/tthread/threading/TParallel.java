package org.tthread.threading;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;

/**
 * Parallel loops. Delphi: {@code TParallel}.
 *
 * <p>A loop returns when every body that began has ended, and all of them happen-before that. The
 * caller runs bodies too, unless it is the main thread, which runs their synchronized calls
 * instead. Once a body has thrown, no other begins. A range whose {@code low} is above its {@code
 * high} is empty.
 *
 * <p>If the library breaks the wait for the bodies, the loop throws {@link
 * org.tthread.kernel.EDeadlock} at once. Some bodies may then still be running.
 */
public final class TParallel {

  /**
   * A body that can end a loop over {@code int} early. Delphi: {@code TProc} with a {@code
   * TLoopState}.
   */
  @FunctionalInterface
  public interface IntBody {

    /**
     * Runs one index.
     *
     * @param index the index
     * @param state the loop
     */
    void accept(int index, TLoopState state);
  }

  /**
   * A body that can end a loop over {@code long} early. Delphi: {@code TProc} with a {@code
   * TLoopState}.
   */
  @FunctionalInterface
  public interface LongBody {

    /**
     * Runs one index.
     *
     * @param index the index
     * @param state the loop
     */
    void accept(long index, TLoopState state);
  }

  private TParallel() {}

  /**
   * Runs a body for each index, both bounds included. Delphi: {@code For}.
   *
   * @param low the first index
   * @param high the last index
   * @param body what to do for each
   * @return how the loop ended
   * @throws EAggregateException if a body threw
   */
  public static TLoopResult forRange(int low, int high, IntConsumer body) {
    return forRange(0, low, high, body);
  }

  /**
   * As {@link #forRange(int, int, IntConsumer)}, with a stride.
   *
   * @param stride how many neighbouring indices a thread takes at a time, or 0 to adapt; no index
   *     is skipped
   * @param low the first index
   * @param high the last index
   * @param body what to do for each
   * @return how the loop ended
   * @throws IllegalArgumentException if the stride is negative
   */
  public static TLoopResult forRange(int stride, int low, int high, IntConsumer body) {
    return forRange(stride, low, high, body, TThreadPool.getDefault());
  }

  /**
   * As {@link #forRange(int, int, int, IntConsumer)}, on a given pool.
   *
   * @param stride the stride, or 0 to adapt
   * @param low the first index
   * @param high the last index
   * @param body what to do for each
   * @param pool the pool
   * @return how the loop ended
   * @throws IllegalStateException if the pool has been shut down
   */
  public static TLoopResult forRange(
      int stride, int low, int high, IntConsumer body, TThreadPool pool) {
    requireNonNull(body, "body");
    return Loop.run(stride, low, high, (index, state) -> body.accept((int) index), pool);
  }

  /**
   * Runs a body for each index, both bounds included. Delphi: {@code For}.
   *
   * @param low the first index
   * @param high the last index
   * @param body what to do for each
   * @return how the loop ended
   * @throws EAggregateException if a body threw
   */
  public static TLoopResult forRange(int low, int high, IntBody body) {
    return forRange(0, low, high, body);
  }

  /**
   * As {@link #forRange(int, int, IntBody)}, with a stride.
   *
   * @param stride how many neighbouring indices a thread takes at a time, or 0 to adapt; no index
   *     is skipped
   * @param low the first index
   * @param high the last index
   * @param body what to do for each
   * @return how the loop ended
   * @throws IllegalArgumentException if the stride is negative
   */
  public static TLoopResult forRange(int stride, int low, int high, IntBody body) {
    return forRange(stride, low, high, body, TThreadPool.getDefault());
  }

  /**
   * As {@link #forRange(int, int, int, IntBody)}, on a given pool.
   *
   * @param stride the stride, or 0 to adapt
   * @param low the first index
   * @param high the last index
   * @param body what to do for each
   * @param pool the pool
   * @return how the loop ended
   * @throws IllegalStateException if the pool has been shut down
   */
  public static TLoopResult forRange(
      int stride, int low, int high, IntBody body, TThreadPool pool) {
    requireNonNull(body, "body");
    return Loop.run(stride, low, high, (index, state) -> body.accept((int) index, state), pool);
  }

  /**
   * Runs a body for each index, both bounds included. Delphi: {@code For}.
   *
   * @param low the first index
   * @param high the last index
   * @param body what to do for each
   * @return how the loop ended
   * @throws EAggregateException if a body threw
   */
  public static TLoopResult forRangeLong(long low, long high, LongConsumer body) {
    return forRangeLong(0, low, high, body);
  }

  /**
   * As {@link #forRangeLong(long, long, LongConsumer)}, with a stride.
   *
   * @param stride how many neighbouring indices a thread takes at a time, or 0 to adapt; no index
   *     is skipped
   * @param low the first index
   * @param high the last index
   * @param body what to do for each
   * @return how the loop ended
   * @throws IllegalArgumentException if the stride is negative
   */
  public static TLoopResult forRangeLong(int stride, long low, long high, LongConsumer body) {
    return forRangeLong(stride, low, high, body, TThreadPool.getDefault());
  }

  /**
   * As {@link #forRangeLong(int, long, long, LongConsumer)}, on a given pool.
   *
   * @param stride the stride, or 0 to adapt
   * @param low the first index
   * @param high the last index
   * @param body what to do for each
   * @param pool the pool
   * @return how the loop ended
   * @throws IllegalStateException if the pool has been shut down
   */
  public static TLoopResult forRangeLong(
      int stride, long low, long high, LongConsumer body, TThreadPool pool) {
    requireNonNull(body, "body");
    return Loop.run(stride, low, high, (index, state) -> body.accept(index), pool);
  }

  /**
   * Runs a body for each index, both bounds included. Delphi: {@code For}.
   *
   * @param low the first index
   * @param high the last index
   * @param body what to do for each
   * @return how the loop ended
   * @throws EAggregateException if a body threw
   */
  public static TLoopResult forRangeLong(long low, long high, LongBody body) {
    return forRangeLong(0, low, high, body);
  }

  /**
   * As {@link #forRangeLong(long, long, LongBody)}, with a stride.
   *
   * @param stride how many neighbouring indices a thread takes at a time, or 0 to adapt; no index
   *     is skipped
   * @param low the first index
   * @param high the last index
   * @param body what to do for each
   * @return how the loop ended
   * @throws IllegalArgumentException if the stride is negative
   */
  public static TLoopResult forRangeLong(int stride, long low, long high, LongBody body) {
    return forRangeLong(stride, low, high, body, TThreadPool.getDefault());
  }

  /**
   * As {@link #forRangeLong(int, long, long, LongBody)}, on a given pool.
   *
   * @param stride the stride, or 0 to adapt
   * @param low the first index
   * @param high the last index
   * @param body what to do for each
   * @param pool the pool
   * @return how the loop ended
   * @throws IllegalStateException if the pool has been shut down
   */
  public static TLoopResult forRangeLong(
      int stride, long low, long high, LongBody body, TThreadPool pool) {
    return Loop.run(stride, low, high, body, pool);
  }

  /**
   * Starts a task for each piece of work. Delphi: {@code Join}.
   *
   * @param bodies the work
   * @return a task that ends when all have, with all their failures; cancelling it spares those
   *     that have not begun
   */
  public static ITask join(Runnable... bodies) {
    return join(bodies, TThreadPool.getDefault());
  }

  /**
   * As {@link #join(Runnable...)}, on a given pool.
   *
   * @param bodies the work
   * @param pool the pool
   * @return the task
   * @throws IllegalStateException if the pool has been shut down
   */
  public static ITask join(Runnable[] bodies, TThreadPool pool) {
    List<Runnable> work = List.of(bodies);
    return TTask.run(
        () -> {
          ITask whole = requireNonNull(TTask.currentTask());
          TTask.waitForAll(
              work.stream()
                  .map(body -> TTask.run(() -> runUnlessCanceled(whole, body), pool))
                  .toArray(ITask[]::new));
        },
        pool);
  }

  private static void runUnlessCanceled(ITask whole, Runnable body) {
    if (whole.getStatus() != TTaskStatus.CANCELED) {
      body.run();
    }
  }
}
