package org.tthread.internal.threads;

import org.jspecify.annotations.Nullable;
import org.tthread.classes.EThread;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Shutdown;

/**
 * Which thread is the main thread: a named one, else that of the loop, else none. Immutable, and
 * one for each term of office; the current one is replaced under ThreadLock.
 */
public final class MainThread {

  private static final MainThread NONE = new MainThread(null);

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
    return new MainThread(LoopThread.isCurrent() ? null : Thread.currentThread());
  }

  public static void set(MainThread main) {
    current = main;
  }

  public static void setNone() {
    current = NONE;
  }

  public boolean isCurrent() {
    return isLoop() ? LoopThread.isCurrent() : named == Thread.currentThread();
  }

  /** As {@link #isCurrent}; see {@link LoopThread#seemsCurrent}. */
  public boolean seemsCurrent() {
    return isLoop() ? LoopThread.seemsCurrent() : isCurrent();
  }

  /** Whether {@code doneThreadSynchronization} has left the office empty. */
  public boolean isNone() {
    return this == NONE;
  }

  public boolean isLoop() {
    return named == null && this != NONE;
  }

  public @Nullable Thread thread() {
    return isLoop() ? LoopThread.find() : named;
  }

  /** Returns the thread that {@code initThreadSynchronization} named, while it lives. */
  public @Nullable Thread liveNamedThread() {
    return named != null && named.isAlive() ? named : null;
  }

  /** Whether this main thread will never serve another call. Cheap enough for every call. */
  public boolean hasEnded() {
    return isLoop() ? LoopThread.hasEnded() : liveNamedThread() == null;
  }

  /** Whether this main thread is inside {@code System.exit}. Too dear for every call. */
  public boolean isExiting() {
    if (!Shutdown.hasBegun()) {
      return false;
    }
    Thread thread = thread();
    return thread != null && thread != Thread.currentThread() && Shutdown.isExiting(thread);
  }

  /** Returns the exception for a call that finds this main thread ended or exiting. */
  public EThread gone() {
    String reason;
    if (this == NONE) {
      reason = "doneThreadSynchronization has been called";
    } else if (isLoop() && LoopThread.hasEnded()) {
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
