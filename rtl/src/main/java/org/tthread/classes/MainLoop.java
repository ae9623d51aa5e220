package org.tthread.classes;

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
   * count. While there are none, calls are served as they come, without a post for each batch.
   *
   * @return true if there are, or if the toolkit cannot tell
   */
  default boolean hasPendingTasks() {
    return true;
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
