package org.tthread.internal.threads;

import java.util.Comparator;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.EThread;
import org.tthread.classes.MainLoop;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Shutdown;

/**
 * Which thread is the main thread: a named one, else that of the loop, else none. Immutable; the
 * current one is replaced under ThreadLock.
 */
public final class MainThread {
  private static final MainThread OF_LOOP = new MainThread(null);
  private static final MainThread NONE = new MainThread(null);

  private static volatile MainThread current = OF_LOOP;
  private static final AtomicReference<@Nullable MainLoop> LOOP = new AtomicReference<>();

  private final @Nullable Thread named;

  private MainThread(@Nullable Thread named) {
    this.named = named;
  }

  public static MainThread get() {
    return current;
  }

  /** The loop's thread is never named, because the toolkit may replace it. */
  public static MainThread ofCurrentThread() {
    return loop().isLoopThread() ? OF_LOOP : new MainThread(Thread.currentThread());
  }

  public static void set(MainThread main) {
    current = main;
  }

  public static void setNone() {
    current = NONE;
  }

  public static MainLoop loop() {
    MainLoop found = LOOP.get();
    return found != null ? found : findLoop();
  }

  private static MainLoop findLoop() {
    MainLoop found =
        ServiceLoader.load(MainLoop.class, MainLoop.class.getClassLoader()).stream()
            .map(ServiceLoader.Provider::get)
            .min(Comparator.comparing(MainLoop::isFallback))
            .orElseThrow(
                () ->
                    new EThread(
                        "No MainLoop was found. A jar that repackages the library must keep"
                            + " META-INF/services/"
                            + MainLoop.class.getName()));
    MainLoop winner = LOOP.compareAndExchange(null, found);
    return winner == null ? found : winner;
  }

  public boolean isCurrent() {
    return isLoop() ? loop().isLoopThread() : named == Thread.currentThread();
  }

  /** As {@link #isCurrent}, for the locks, whose users need not have a {@link MainLoop} loaded. */
  public boolean seemsCurrent() {
    return isLoop() && LOOP.get() == null
        ? looksLikeDispatchThread(Thread.currentThread())
        : isCurrent();
  }

  /** Whether AWT started this thread to dispatch events. Loads no AWT class. */
  public static boolean looksLikeDispatchThread(Thread thread) {
    return thread.getClass().getName().equals("java.awt.EventDispatchThread");
  }

  public boolean isLoop() {
    return this == OF_LOOP;
  }

  public @Nullable Thread thread() {
    return isLoop() ? loop().findLoopThread() : named;
  }

  /** Returns the thread that {@code initThreadSynchronization} named, while it lives. */
  public @Nullable Thread liveNamedThread() {
    return named != null && named.isAlive() ? named : null;
  }

  /** Whether this main thread will never serve another call. Cheap enough for every call. */
  public boolean hasEnded() {
    return !isLoop() && liveNamedThread() == null;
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
    } else if (named != null && !named.isAlive()) {
      reason = Names.of(named) + " has ended";
    } else {
      reason = "it is inside System.exit";
    }
    return new EThread("The main thread is gone: " + reason);
  }
}
