package org.tthread.forms.internal;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.LibraryThread;
import org.tthread.internal.threads.SwingLoopQueries;

/**
 * Swing's event loop. Asking AWT anything starts it and takes its locks, so this class first rules
 * out the threads that cannot be dispatching, and leaves the rest to {@link AwtQueue}, which a
 * console program never loads.
 */
public final class SwingMainLoop implements SwingLoopQueries {
  /** A thread that was seen to dispatch, and the queue that was on top then. */
  private record Sighting(
      WeakReference<@Nullable Thread> thread, WeakReference<@Nullable Object> queue) {}

  private static final long LISTENING_NANOS = 100_000_000;

  /** The loader of {@code DispatcherWrapper}, with which another toolkit's thread dispatches. */
  private static final @Nullable ClassLoader INTEROP = interopLoader();

  private static volatile Sighting last =
      new Sighting(new WeakReference<>(null), new WeakReference<>(null));

  private volatile WeakReference<@Nullable Object> idleOn = new WeakReference<>(null);

  /** When the loop last looked for events from inside a wait, and found none: as good as idle. */
  private volatile long listenedAt = Parker.nanoTime() - LISTENING_NANOS;

  /** For the service loader. */
  public SwingMainLoop() {
    if (Settings.ALWAYS_CHECKING) {
      OffThreadWatch.startLogging();
    }
  }

  /** Whether the current thread is the event dispatch thread. */
  public static boolean isDispatchThread() {
    Thread current = Thread.currentThread();
    boolean known = last.thread().refersTo(current);
    boolean possible =
        known
            || EventLoopThread.isAwtThread(current)
            || (!(current instanceof LibraryThread) && mayBeWrapped());
    if (!possible || !AwtQueue.isDispatchThread()) {
      return false;
    }
    if (!known) {
      noteCurrent();
    }
    return true;
  }

  private static @Nullable ClassLoader interopLoader() {
    Module interop = ModuleLayer.boot().findModule("jdk.unsupported.desktop").orElse(null);
    return interop == null ? null : interop.getClassLoader();
  }

  /** Whether the wrapper's package has been loaded, which asking does not bring about. */
  private static boolean mayBeWrapped() {
    return INTEROP != null && INTEROP.getDefinedPackage("jdk.swing.interop") != null;
  }

  /** Notes that the current thread is dispatching. */
  static void noteCurrent() {
    Object queue = AwtQueue.top();
    Sighting seen = last;
    if (!seen.thread().refersTo(Thread.currentThread()) || !seen.queue().refersTo(queue)) {
      last = new Sighting(new WeakReference<>(Thread.currentThread()), new WeakReference<>(queue));
    }
  }

  @Override
  public boolean isLoopThread() {
    return isDispatchThread();
  }

  @Override
  public @Nullable Thread findLoopThread() {
    Sighting seen = last;
    Thread known = seen.thread().get();
    return known != null && known.isAlive() && seen.queue().refersTo(AwtQueue.top())
        ? known
        : newestAwtThread();
  }

  /** A push may start a second thread, which then dispatches, even after the pop. */
  private static @Nullable Thread newestAwtThread() {
    Thread newest = null;
    for (Thread thread : LibraryThread.allPlatformThreads()) {
      if (EventLoopThread.isAwtThread(thread)
          && (newest == null || ThreadIds.of(thread) > ThreadIds.of(newest))) {
        newest = thread;
      }
    }
    return newest;
  }

  @Override
  public void post(Runnable task) {
    OffThreadWatch.beforePost();
    AwtQueue.post(task);
  }

  @Override
  public boolean hasPendingTasks() {
    return AwtQueue.hasInvocations();
  }

  @Override
  public boolean hasNoTask() {
    return !AwtQueue.hasWakeEvent();
  }

  @Override
  public boolean isIdle(Thread thread) {
    if (Parker.nanoTime() - listenedAt < LISTENING_NANOS) {
      return true;
    }
    Object blocker = Parker.blockerOf(thread);
    if (!(blocker instanceof Condition)) {
      return false;
    }
    // Taking a stack stops every thread, so the condition is remembered: all queues share one.
    if (!idleOn.refersTo(blocker)
        && StackFrames.awaitsEvents(List.of(thread.getStackTrace()))
        && Parker.blockerOf(thread) == blocker) {
      idleOn = new WeakReference<>(blocker);
    }
    return idleOn.refersTo(blocker);
  }

  @Override
  public boolean hasNewEvent(Set<Input> kinds) {
    boolean found = PendingEvents.hasNew(kinds);
    if (!found && kinds.size() == Input.values().length && !PendingEvents.hasAny()) {
      listenedAt = Parker.nanoTime();
    }
    return found;
  }

  @Override
  public void overlookPendingEvents() {
    PendingEvents.overlook();
  }

  @Override
  public boolean runNestedLoop(CompletionStage<?> until) {
    NestedLoop.runLong(until.toCompletableFuture());
    return true;
  }

  @Override
  public void dispatchPendingEvents() {
    NestedLoop.dispatchPending();
  }

  @Override
  public boolean isFallback() {
    return true;
  }
}
