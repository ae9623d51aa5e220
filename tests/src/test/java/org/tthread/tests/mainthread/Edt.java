package org.tthread.tests.mainthread;

import java.awt.EventQueue;
import java.awt.Toolkit;
import java.util.concurrent.atomic.AtomicReference;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;

/** What AWT and untidy applications do to the event dispatch thread. */
final class Edt {
  private Edt() {}

  static Thread thread() {
    AtomicReference<Thread> edt = new AtomicReference<>();
    Main.onEdt(() -> edt.set(Thread.currentThread()));
    return edt.get();
  }

  /** Ends the thread as AWT does after an idle second. The next event starts another. */
  static void end() {
    Thread edt = thread();
    Await.until(
        "the EDT ends",
        () -> {
          edt.interrupt();
          return !edt.isAlive();
        });
  }

  /** Throws the waiting events away, and returns their number. Called on the EDT. */
  static int discardEvents() throws InterruptedException {
    EventQueue events = Toolkit.getDefaultToolkit().getSystemEventQueue();
    int discarded = 0;
    for (; events.peekEvent() != null; discarded++) {
      events.getNextEvent();
    }
    return discarded;
  }
}
