package org.tthread.forms.internal;

import static org.tthread.internal.threads.MainThread.looksLikeDispatchThread;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.MainLoop;

/**
 * Swing's event loop. Asking AWT anything starts it and takes its locks, so this class knows the
 * dispatch thread by its class, and leaves the rest to {@link AwtQueue}, which a console program
 * never loads.
 */
public final class SwingMainLoop implements MainLoop {
  /** Only a hint: AWT ends its thread when idle, and starts another. */
  private volatile WeakReference<@Nullable Thread> lastSeen = new WeakReference<>(null);

  /** For the service loader. */
  public SwingMainLoop() {}

  /** Whether the current thread is the event dispatch thread. */
  public static boolean isDispatchThread() {
    return looksLikeDispatchThread(Thread.currentThread()) && AwtQueue.isDispatchThread();
  }

  @Override
  public boolean isLoopThread() {
    if (!isDispatchThread()) {
      return false;
    }
    remember(Thread.currentThread());
    return true;
  }

  @Override
  public @Nullable Thread findLoopThread() {
    Thread known = lastSeen.get();
    if (known != null && known.isAlive()) {
      return known;
    }
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread[] threads = new Thread[root.activeCount() * 2 + 8];
    for (int i = root.enumerate(threads) - 1; i >= 0; i--) {
      if (looksLikeDispatchThread(threads[i])) {
        remember(threads[i]);
        return threads[i];
      }
    }
    return null;
  }

  private void remember(Thread thread) {
    if (!lastSeen.refersTo(thread)) {
      lastSeen = new WeakReference<>(thread);
    }
  }

  @Override
  public void post(Runnable task) {
    AwtQueue.post(
        () -> {
          remember(Thread.currentThread());
          task.run();
        });
  }

  @Override
  public boolean hasPendingTasks() {
    return AwtQueue.hasInvocations();
  }

  @Override
  public boolean isFallback() {
    return true;
  }
}
