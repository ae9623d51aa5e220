package org.tthread.threading;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A task with a result. Delphi: {@code IFuture}.
 *
 * @param <T> the type of the result
 */
public sealed interface IFuture<T extends @Nullable Object> extends ITask permits Task {
  @Override
  IFuture<T> start();

  /**
   * Waits as {@link #waitFor()} does, and returns the result. Delphi: {@code Value}.
   *
   * @return what the body returned
   * @throws EAggregateException if the body threw
   * @throws EOperationCancelled if the task was cancelled
   */
  T getValue();

  @Override
  CompletableFuture<T> toCompletableFuture();
}
