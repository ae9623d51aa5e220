package org.tthread.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The main thread, for the packages that may not import {@code classes} or need more of it than is
 * public. That package installs the real one as it is initialized; until then there are no calls.
 */
public class MainRole {
  /** A call that waits for the main thread. */
  public record Call(boolean synchronous, String action, @Nullable String tag, long ageNanos) {}

  private static volatile MainRole installed = new MainRole();

  /** For the real one. */
  protected MainRole() {}

  /** Returns the role. */
  public static MainRole get() {
    return installed;
  }

  /** Installs the real one. */
  public static void install(MainRole role) {
    installed = role;
  }

  /** Whether AWT started this thread to dispatch events. Loads no AWT class. */
  public static boolean looksLikeDispatchThread(Thread thread) {
    return thread.getClass().getName().equals("java.awt.EventDispatchThread");
  }

  /** Whether the current thread is the main thread. */
  public boolean isCurrent() {
    return looksLikeDispatchThread(Thread.currentThread());
  }

  /** Whether the current thread runs the toolkit's loop, main thread or not. */
  public boolean isLoopThread() {
    return isCurrent();
  }

  /** Returns the thread that runs the toolkit's loop just now. */
  public @Nullable Thread loopThread() {
    return null;
  }

  /** Has the toolkit's loop run a task, which no wait serves. */
  public void postToLoop(Runnable task) {
    throw new IllegalStateException("The classes package is not initialized");
  }

  /** Waits for the first of {@code objects}, serving calls meanwhile if this is the main thread. */
  public int await(Wait wait, WaitObject... objects) {
    return Waiter.awaitAny(wait, objects);
  }

  /** Returns the oldest pending calls, at most {@code limit}. */
  public List<Call> pendingCalls(int limit) {
    return List.of();
  }
}
