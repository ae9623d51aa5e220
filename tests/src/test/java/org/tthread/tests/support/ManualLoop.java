package org.tthread.tests.support;

import java.lang.reflect.Field;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.tthread.classes.MainLoop;
import org.tthread.internal.threads.EventLoopThread;

/** Stands in for Swing's loop until it is closed, and runs a task only when the test says so. */
public class ManualLoop implements MainLoop, AutoCloseable {
  public final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

  /** While this is set, posting throws it. */
  public volatile RuntimeException refusal;

  private final Queue<Runnable> discarded = new ConcurrentLinkedQueue<>();
  private final Thread thread = Thread.currentThread();
  private MainLoop real;
  private volatile boolean inTask;

  /**
   * Puts it in office. The library remembers the thread that made it, so that should be a new one.
   */
  public final ManualLoop install() {
    Main.reset();
    Main.onEdt(() -> {}); // No task that the library counts on is left with Swing.
    Await.until("nobody watches Swing", () -> !Threads.isAnyNamed("TThread freeze"));
    real = installed().getAndSet(this);
    return this;
  }

  @SuppressWarnings("unchecked")
  private static AtomicReference<MainLoop> installed() {
    try {
      Field field = EventLoopThread.class.getDeclaredField("LOOP");
      field.setAccessible(true);
      return (AtomicReference<MainLoop>) field.get(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("EventLoopThread.LOOP", e);
    }
  }

  public final void runOne() {
    boolean outer = inTask;
    inTask = true;
    try {
      tasks.remove().run();
    } finally {
      inTask = outer;
    }
  }

  public final void runAll() {
    while (!tasks.isEmpty()) {
      runOne();
    }
  }

  public final void discardAll() {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      discarded.add(task);
    }
  }

  @Override
  public final boolean isLoopThread() {
    return inTask && Thread.currentThread().equals(thread);
  }

  @Override
  public final Thread findLoopThread() {
    return thread;
  }

  @Override
  public final void post(Runnable task) {
    if (refusal != null) {
      throw refusal;
    }
    tasks.add(task);
  }

  @Override
  public final boolean hasPendingTasks() {
    return !tasks.isEmpty();
  }

  @Override
  public final void close() {
    refusal = null;
    tasks.addAll(discarded);
    try {
      Await.until(
          "nobody watches it",
          () -> {
            runAll();
            return !Threads.isAnyNamed("TThread freeze");
          });
      runAll();
    } finally {
      installed().set(real);
      Main.reset();
    }
  }
}
