package org.tthread.forms.internal;

import java.awt.AWTEvent;
import java.awt.ActiveEvent;
import java.awt.Component;
import java.awt.MenuComponent;
import java.awt.SecondaryLoop;
import java.util.concurrent.CompletableFuture;
import javax.swing.Timer;

/** Dispatches AWT's events from inside one. Used on the dispatch thread. */
public final class NestedLoop {
  /** With no window, AWT stops its thread after a second without events, nested loop or not. */
  private static final int HEARTBEAT_MS = 400;

  private NestedLoop() {}

  /** Dispatches the events that are waiting now. */
  public static void dispatchPending() {
    CompletableFuture<Boolean> reached = new CompletableFuture<>();
    AwtQueue.postLast(() -> reached.complete(true));
    run(reached);
  }

  static void runLong(CompletableFuture<?> until) {
    Timer heartbeat = new Timer(HEARTBEAT_MS, event -> {});
    heartbeat.start();
    try {
      run(until);
    } finally {
      heartbeat.stop();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Neither action fails.
  private static void run(CompletableFuture<?> until) {
    // With the flag set, the nested loop would take it as an order to end the dispatch thread.
    boolean interrupted = Thread.interrupted();
    try {
      SecondaryLoop loop = AwtQueue.queue().createSecondaryLoop();
      until.thenRun(loop::exit);
      loop.enter();
      if (!until.isDone()) {
        // AWT is stopping this thread, but starts no other before it has: events are ours or
        // nobody's.
        until.thenRun(() -> AwtQueue.post(() -> {}));
        while (!until.isDone() && AwtQueue.isDispatchThread()) {
          interrupted |= !dispatchNext();
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Returns false if it was interrupted instead. */
  private static boolean dispatchNext() {
    try {
      AWTEvent event = AwtQueue.queue().getNextEvent();
      if (event instanceof ActiveEvent active) {
        active.dispatch();
      } else if (event.getSource() instanceof Component component) {
        component.dispatchEvent(event);
      } else if (event.getSource() instanceof MenuComponent menu) {
        menu.dispatchEvent(event);
      }
    } catch (InterruptedException e) {
      return false;
    } catch (RuntimeException | Error e) {
      Thread.currentThread()
          .getUncaughtExceptionHandler()
          .uncaughtException(Thread.currentThread(), e);
    }
    return true;
  }
}
