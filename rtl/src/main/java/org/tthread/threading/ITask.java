package org.tthread.threading;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.tthread.internal.support.Timeouts;
import org.tthread.kernel.EDeadlock;

/**
 * Work that a pool runs once. Starting it happens-before its body, and that happens-before the
 * return of a wait for it. A failure that nobody has asked for after a second or two, or at the
 * JVM's exit, is logged. Delphi: {@code ITask}.
 */
public sealed interface ITask permits IFuture {

  /**
   * Hands the task to its pool, unless it has been started or cancelled. Delphi: {@code Start}.
   *
   * @return this task
   * @throws IllegalStateException if the pool has been shut down; the task is then cancelled
   */
  ITask start();

  /**
   * Waits until the body has ended or will never run. Delphi: {@code Wait}.
   *
   * @throws EAggregateException if the body threw
   * @throws EOperationCancelled if the task was cancelled
   * @throws EDeadlock if the library breaks this wait
   */
  void waitFor();

  /**
   * As {@link #waitFor()}, for a limited time. Delphi: {@code Wait(Timeout)}.
   *
   * @param timeoutMs the limit; 0 polls
   * @return false if the timeout came first
   * @throws EAggregateException if the body threw
   * @throws EOperationCancelled if the task was cancelled
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  boolean waitFor(long timeoutMs);

  /**
   * As {@link #waitFor(long)}.
   *
   * @param timeout the limit; zero polls
   * @return false if the timeout came first
   */
  default boolean waitFor(Duration timeout) {
    return waitFor(Timeouts.toMillis(timeout));
  }

  /**
   * Cancels the task, unless it has ended. A body that has not begun never will; one that has must
   * look for itself, and waits last until it returns. Delphi: {@code Cancel}.
   */
  void cancel();

  /**
   * As {@link #cancel}, and interrupts the body if it is running, so that blocking calls of the JDK
   * end. The interrupt reaches no other task, and the exception that it causes is not logged. Not
   * in Delphi.
   */
  void cancelAndInterrupt();

  /**
   * Returns a number that tells this task from others. Delphi: {@code Id}.
   *
   * @return the number, counted up from 1 as tasks are made
   */
  int getId();

  /**
   * Throws if the task has been cancelled: for its body to call. Delphi: {@code CheckCanceled}.
   *
   * @throws EOperationCancelled if it has
   */
  void checkCanceled();

  /**
   * Returns the status. Delphi: {@code Status}.
   *
   * @return the status
   */
  TTaskStatus getStatus();

  /**
   * Returns a new future that ends as the task does, with the body's own exception. Cancelling it
   * cancels the task. It counts as asking for the failure. Not in Delphi.
   *
   * @return the future
   */
  CompletableFuture<?> toCompletableFuture();
}
