package org.tthread.tests.support;

import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Starts a test's threads, joins them all when it ends and fails it with whatever they threw. Use
 * it as a {@code @RegisterExtension} field.
 */
public final class Threads implements AfterEachCallback {
  private final Queue<Thread> started = new ConcurrentLinkedQueue<>();
  private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();

  public Thread start(String name, Task task) {
    Thread thread =
        new Thread(
            () -> {
              try {
                task.run();
              } catch (Throwable e) {
                failures.add(e);
              }
            },
            name);
    thread.setDaemon(true);
    thread.start();
    started.add(thread);
    return thread;
  }

  /** Starts a thread and returns once it sleeps in one of the library's waits. */
  public Thread startBlocked(String name, Task task) {
    Thread thread = start(name, task);
    Await.until(name + " is blocked", () -> Await.isBlocked(thread) || !failures.isEmpty());
    rethrow();
    return thread;
  }

  /** Runs a task on another thread, to its end. */
  public void run(Task task) {
    join(start("other", task));
  }

  /** Runs a task on another thread, and returns its result. */
  public <T> T call(Callable<T> task) {
    AtomicReference<T> result = new AtomicReference<>();
    run(() -> result.set(task.call()));
    return result.get();
  }

  /** Whether a live thread's name begins so. */
  public static boolean isAnyNamed(String prefix) {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().startsWith(prefix));
  }

  public void join(Thread thread) {
    Await.until(thread.getName() + " ends", () -> !thread.isAlive() || !failures.isEmpty());
    rethrow();
  }

  public void joinAll() {
    for (Thread thread = started.poll(); thread != null; thread = started.poll()) {
      join(thread);
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    if (context.getExecutionException().isEmpty()) {
      joinAll();
    }
    rethrow();
  }

  private void rethrow() {
    Throwable first = failures.poll();
    if (first != null) {
      AssertionError error = new AssertionError("A thread of the test failed: " + first, first);
      failures.forEach(error::addSuppressed);
      throw error;
    }
  }
}
