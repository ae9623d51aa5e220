package org.tthread.forms.internal;

import java.awt.AWTEvent;
import java.awt.EventQueue;
import java.awt.Toolkit;
import java.awt.Window;
import java.awt.event.InvocationEvent;
import java.awt.event.PaintEvent;
import javax.swing.Timer;
import org.jspecify.annotations.Nullable;

/** Everything that the library asks of AWT's event queue. */
public final class AwtQueue {
  /** Not set by the class initializer, where a missing display would be an error for good. */
  private static volatile @Nullable Toolkit toolkit;

  /** Looking for paint events would delay every lone call; in a flood, four tasks are 4 ms. */
  private static final int TASKS_PER_LOOK = 4;

  /** Used on the dispatch thread alone. */
  private static int tasksRun;

  private AwtQueue() {}

  /** Looks the queue up every time, because the application may push another. */
  static EventQueue queue() {
    Toolkit known = toolkit;
    if (known == null) {
      known = Toolkit.getDefaultToolkit();
      toolkit = known;
    }
    return known.getSystemEventQueue();
  }

  static boolean isDispatchThread() {
    return EventQueue.isDispatchThread();
  }

  /** Returns the queue that is on top, as a mere identity. */
  static Object top() {
    return queue();
  }

  static boolean hasWakeEvent() {
    return queue().peekEvent(WakeEvent.ID) != null;
  }

  static boolean hasInvocations() {
    return queue().peekEvent(InvocationEvent.INVOCATION_DEFAULT) != null;
  }

  static void post(Runnable task) {
    post(new WakeEvent(task, false));
  }

  private static void post(WakeEvent event) {
    // A post that has to restart AWT waits on a monitor, and swallows an interrupt if it meets one.
    boolean interrupted = Thread.interrupted();
    try {
      queue().postEvent(event);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /**
   * AWT dispatches paint events only when it has nothing else, which would be never while each task
   * posts the next. So a task that finds one waiting steps out of the queue for a moment.
   */
  private static void runAfterPainting(Runnable task) {
    if (!hasPaintEvent()) {
      task.run();
    } else {
      Timer timer = new Timer(1, event -> task.run());
      timer.setRepeats(false);
      timer.start();
    }
  }

  private static boolean hasPaintEvent() {
    EventQueue queue = queue();
    return queue.peekEvent(PaintEvent.PAINT) != null || queue.peekEvent(PaintEvent.UPDATE) != null;
  }

  /** Posts a task that comes after all events that are waiting now, painting included. */
  static void postLast(Runnable task) {
    post(new WakeEvent(task, true));
  }

  /** Has an id of its own, so that {@link #hasInvocations} sees past it. Delphi posts WM_NULL. */
  @SuppressWarnings("serial")
  private static final class WakeEvent extends InvocationEvent {
    private static final int ID = AWTEvent.RESERVED_ID_MAX + 0x7454;

    private final boolean afterPainting;

    WakeEvent(Runnable task, boolean afterPainting) {
      super(WakeEvent.class, ID, task, null, false);
      this.afterPainting = afterPainting;
    }

    @Override
    public void dispatch() {
      SwingMainLoop.noteCurrent();
      if (afterPainting || ++tasksRun % TASKS_PER_LOOK == 0) {
        runAfterPainting(runnable);
      } else {
        runnable.run();
      }
    }
  }

  /** Disposes of the open windows, or of all, and returns whether any was open. */
  static boolean disposeWindows(boolean all) {
    boolean anyOpen = false;
    for (Window window : Window.getWindows()) {
      anyOpen |= window.isDisplayable();
      if (all || window.isDisplayable()) {
        window.dispose();
      }
    }
    return anyOpen;
  }
}
