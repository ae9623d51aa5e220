package org.tthread.examples.deadlock;

import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.examples.Display;

/** Provokes a deadlock: from a button if there is a display, else once on the console. */
public final class Deadlock {
  private Deadlock() {}

  public static void run() {
    if (Display.isAvailable()) {
      TThread.queue(null, DeadlockWindow::open);
    } else {
      Classes.initThreadSynchronization();
      Freeze.Outcome outcome = Freeze.provoke();
      System.out.printf(
          "Recovered after %s ms.%n%n%s%n%n%s%n",
          outcome.frozenMs(), outcome.explanation(), Freeze.ADVICE);
    }
  }
}
