package org.tthread.forms;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.support.HelperThreads;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.kernel.TWaitResult;
import org.tthread.threading.ITask;

/** The waits that keep the windows live. */
final class LiveWait {
  private LiveWait() {}

  static int forThread(TThread thread) {
    // The poll also refuses a wait that could never end, here rather than on the helper.
    if (EventLoopThread.isCurrent() && thread.waitFor(0) == TWaitResult.TIMEOUT) {
      dispatchUntil(whenOver(thread::waitFor));
    }
    int result = thread.waitFor();
    catchUp();
    return result;
  }

  static void forTask(ITask task) {
    if (EventLoopThread.isCurrent()) {
      dispatchUntil(task.toCompletableFuture());
    }
    try {
      task.waitFor();
    } finally {
      catchUp();
    }
  }

  @SuppressWarnings("NullAway") // The result is null only if T allows it.
  static <T extends @Nullable Object> T forFuture(Future<T> future) {
    if (!future.isDone() && (EventLoopThread.isCurrent() || Classes.isMainThread())) {
      CompletableFuture<?> over =
          future instanceof CompletableFuture<T> stage
              ? stage
              : whenOver(() -> Uninterruptibles.getUninterruptibly(future));
      dispatchUntil(over);
      runCallsUntil(over);
    }
    try {
      return Uninterruptibles.getUninterruptibly(future);
    } catch (ExecutionException e) {
      throw unchecked(Objects.requireNonNullElse(e.getCause(), e));
    } finally {
      catchUp();
    }
  }

  /** Throws a failure if it is unchecked, and else returns it wrapped. */
  static RuntimeException unchecked(Throwable failure) {
    Throwables.throwIfUnchecked(failure);
    return new CompletionException(failure);
  }

  /**
   * Turns a blocking wait into a stage, by way of a thread. Its outcome is the caller's to fetch.
   */
  private static CompletableFuture<?> whenOver(Callable<?> wait) {
    CompletableFuture<Boolean> over = new CompletableFuture<>();
    HelperThreads.start(
        "TThread live wait",
        () -> {
          try {
            wait.call();
          } catch (Exception e) {
            // See above.
          } finally {
            over.complete(true);
          }
        });
    return over;
  }

  /** Returns early only if this thread cannot dispatch. */
  private static void dispatchUntil(CompletableFuture<?> work) {
    CompletableFuture<Boolean> over = work.handle((result, failure) -> true);
    while (!work.isDone()
        && EventLoopThread.isCurrent()
        && !EventLoopThread.hasEnded()
        && EventLoopThread.loop().runNestedLoop(over)) {}
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Setting cannot fail.
  private static void runCallsUntil(CompletableFuture<?> work) {
    if (!work.isDone()) {
      EventObject over = new EventObject(true, false);
      work.whenComplete((result, failure) -> over.set());
      CallSingletons.RUNNER.await(over, Timeouts.FOREVER);
    }
  }

  /** The code after the wait should find done what the work queued or posted before its end. */
  private static void catchUp() {
    if (EventLoopThread.isCurrent()) {
      // No ticks: another may be due every time.
      CallSingletons.RUNNER.runPending(CallSingletons.MESSAGE_QUEUES.current(), false);
    } else if (Classes.isMainThread()) {
      Classes.checkSynchronize();
    }
  }
}
