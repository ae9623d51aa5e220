package org.tthread.classes;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * A toolkit's event loop, whose thread is the main thread unless {@link
 * Classes#initThreadSynchronization} names another. Not in Delphi, where this is {@code
 * TApplication}'s part.
 *
 * <p>Swing's is built in. To use another toolkit, provide this interface to {@link
 * java.util.ServiceLoader}. Only {@link #post} may start the toolkit.
 */
public interface MainLoop {
  /**
   * Tells whether the current thread runs the loop. Every call asks, so it must be quick.
   *
   * @return whether it does
   */
  boolean isLoopThread();

  /**
   * Finds the thread that runs the loop.
   *
   * @return the thread, or null if there is none just now
   */
  @Nullable Thread findLoopThread();

  /**
   * Has the loop run a task later, after the tasks that the application has already posted. Nested
   * loops, as of modal dialogs, must run it too. Any thread may call this.
   *
   * @param task the task
   */
  void post(Runnable task);

  /**
   * Tells whether tasks that the application posted are waiting; those from {@link #post} do not
   * count. While there are none, calls are run as they come, without a post for each batch.
   *
   * @return true if there are, or if the toolkit cannot tell
   */
  default boolean hasPendingTasks() {
    return true;
  }

  /**
   * Dispatches the toolkit's events, on the loop's thread, until something is done. It is how
   * {@code Application.waitFor} keeps the windows live. It may return early, and is then called
   * again.
   *
   * @param until completes normally, on any thread, and may have done so already
   * @return false if the toolkit has no nested loop just now; the wait then runs only calls
   */
  default boolean runNestedLoop(CompletionStage<?> until) {
    return false;
  }

  /**
   * Dispatches the toolkit's events that are waiting now, on the loop's thread, for {@code
   * Application.processMessages}. By default it runs a nested loop until a task that it posts has
   * run.
   */
  default void dispatchPendingEvents() {
    CompletableFuture<Boolean> reached = new CompletableFuture<>();
    post(() -> reached.complete(true));
    runNestedLoop(reached);
  }

  /**
   * Tells whether the toolkit has ended for good. Waiting and later callers then get {@link
   * EThread}. Every call asks, on any thread, so it must be quick and take no lock.
   *
   * @return whether it has
   */
  default boolean hasLoopEnded() {
    return false;
  }

  /**
   * Tells whether this loop should be used only if there is no other.
   *
   * @return true for the built-in Swing loop
   */
  default boolean isFallback() {
    return false;
  }
}
