package org.tthread.examples.deadlock;

import java.awt.EventQueue;
import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.tthread.diagnostics.Freeze;

/** The same mistake in plain Java. No wait in it is the library's, so the library cannot end it. */
final class MonitorDeadlock {
  private final CompletableFuture<Boolean> entered = new CompletableFuture<>();
  private int balance;

  private MonitorDeadlock() {}

  /** Freezes the event dispatch thread until that has been reported. Returns the report. */
  static String provoke(Duration hold) {
    MonitorDeadlock account = new MonitorDeadlock();
    Thread worker = new Thread(account::deposit, "Cashier");
    worker.start();
    account.entered.join(); // Makes certain what in a real program is bad luck.
    try (Witness witness = new Witness(Freeze::deadlock, hold)) {
      // A real program has no such way out.
      var rescued = witness.release().whenComplete((report, failure) -> worker.interrupt());
      account.balance();
      return rescued.join();
    }
  }

  private synchronized int balance() {
    return balance;
  }

  private synchronized void deposit() {
    balance++;
    entered.complete(true);
    try {
      EventQueue.invokeAndWait(() -> {});
    } catch (InterruptedException e) {
      // Returning leaves the monitor, which frees the main thread.
    } catch (InvocationTargetException e) {
      throw new IllegalStateException(e);
    }
  }
}
