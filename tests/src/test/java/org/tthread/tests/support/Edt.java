package org.tthread.tests.support;

import java.awt.EventQueue;
import java.awt.Toolkit;
import java.util.concurrent.atomic.AtomicReference;

/** What AWT and untidy applications do to the event dispatch thread. */
public final class Edt {
  private Edt() {}

  public static Thread thread() {
    AtomicReference<Thread> edt = new AtomicReference<>();
    Main.onEdt(() -> edt.set(Thread.currentThread()));
    return edt.get();
  }

  /** Ends the thread as AWT does after an idle second. The next event starts another. */
  public static void end() {
    Thread edt = thread();
    Await.until(
        "the EDT ends",
        () -> {
          edt.interrupt();
          return !edt.isAlive();
        });
  }

  /** Throws the waiting events away, and returns their number. Called on the EDT. */
  public static int discardEvents() throws InterruptedException {
    EventQueue events = Toolkit.getDefaultToolkit().getSystemEventQueue();
    int discarded = 0;
    for (; events.peekEvent() != null; discarded++) {
      events.getNextEvent();
    }
    return discarded;
  }
}
