package org.tthread.internal.threads;

import org.jspecify.annotations.Nullable;
import org.tthread.classes.EThread;
import org.tthread.internal.support.JvmShutdown;
import org.tthread.internal.support.Names;

/**
 * Which thread is the main thread: a named one, else that of the loop, else none. Immutable, and a
 * new one for each change of main thread; the current one is replaced under ThreadLock.
 */
public final class MainThread {

  public static final MainThread NONE = new MainThread(null);

  private static volatile MainThread current = new MainThread(null);

  private final @Nullable Thread named;

  private MainThread(@Nullable Thread named) {
    this.named = named;
  }

  public static MainThread get() {
    return current;
  }

  /** The loop's thread is never named, because the toolkit may replace it. */
  public static MainThread ofCurrentThread() {
    return new MainThread(EventLoopThread.isCurrent() ? null : Thread.currentThread());
  }

  public static void set(MainThread main) {
    current = main;
  }

  public boolean isCurrent() {
    return isLoop() ? EventLoopThread.isCurrent() : named == Thread.currentThread();
  }

  /** As {@link #isCurrent}; see {@link EventLoopThread#seemsCurrent}. */
  public boolean seemsCurrent() {
    return isLoop() ? EventLoopThread.seemsCurrent() : isCurrent();
  }

  /** Whether {@code doneThreadSynchronization} has left the program without one. */
  public boolean isNone() {
    return this == NONE;
  }

  public boolean isLoop() {
    return named == null && this != NONE;
  }

  public @Nullable Thread thread() {
    return isLoop() ? EventLoopThread.find() : named;
  }

  /** Returns the thread that {@code initThreadSynchronization} named, while it lives. */
  public @Nullable Thread liveNamedThread() {
    return named != null && named.isAlive() ? named : null;
  }

  /** Whether this main thread will never run another call. Cheap enough for every call. */
  public boolean hasEnded() {
    return isLoop() ? EventLoopThread.hasEnded() : liveNamedThread() == null;
  }

  /** Whether this main thread is inside {@code System.exit}. Too dear for every call. */
  public boolean isExiting() {
    if (!JvmShutdown.hasBegun()) {
      return false;
    }
    Thread thread = thread();
    return thread != null && thread != Thread.currentThread() && JvmShutdown.isExiting(thread);
  }

  /** Throws if this main thread has ended. */
  public void checkAlive() {
    if (hasEnded()) {
      throw gone();
    }
  }

  /** Returns the exception for a call that finds this main thread ended or exiting. */
  public EThread gone() {
    String reason;
    if (this == NONE) {
      reason = "doneThreadSynchronization has been called";
    } else if (isLoop() && EventLoopThread.hasEnded()) {
      reason = "its toolkit has ended";
    } else if (named != null && !named.isAlive()) {
      reason = Names.of(named) + " has ended";
    } else {
      reason = "it is inside System.exit";
    }
    return new EThread("The main thread is gone: " + reason);
  }

  /** Throws unless the current thread, which has called this method of the API, is this one. */
  public void checkCurrent(String method) {
    if (!isCurrent()) {
      String remedy =
          isLoop()
              ? "; that is the event dispatch thread, unless a console program calls Classes.initThreadSynchronization first"
              : "";
      throw new EThread(Names.refusal("call", method, "it is not the main thread" + remedy));
    }
  }
}
