package org.tthread.tests.support;

import java.awt.EventQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.tthread.classes.Classes;
import org.tthread.forms.Application;

/** The two kinds of main thread, for tests that must pass on both. */
public enum Main {
  CONSOLE,
  EDT;

  /** Runs the task as this kind of main thread, and then restores the library's defaults. */
  public void run(Task task) {
    try {
      if (this == EDT) {
        onEdt(task);
      } else {
        Classes.initThreadSynchronization();
        task.run();
      }
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError(e);
    } finally {
      reset();
    }
  }

  /** Runs the task on the event dispatch thread, by AWT's own means, and waits for it. */
  public static void onEdt(Task task) {
    AtomicReference<Throwable> failure = new AtomicReference<>();
    CountDownLatch done = new CountDownLatch(1);
    EventQueue.invokeLater(
        () -> {
          try {
            task.run();
          } catch (Throwable e) {
            failure.set(e);
          } finally {
            done.countDown();
          }
        });
    Await.open(done);
    if (failure.get() != null) {
      throw new AssertionError("Failed on the EDT: " + failure.get(), failure.get());
    }
  }

  /** Drops all pending calls and makes the EDT the main thread, with the default settings. */
  public static void reset() {
    Classes.doneThreadSynchronization();
    onEdt(Classes::initThreadSynchronization);
    Classes.setBacklogLimit(1_000_000);
    Application.hookSynchronizeWakeup();
    Application.setOnException(null);
    Application.setOnMessage(null);
  }
}
