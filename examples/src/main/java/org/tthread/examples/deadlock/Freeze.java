package org.tthread.examples.deadlock;

import java.util.concurrent.TimeUnit;
import org.tthread.classes.TThread;
import org.tthread.kernel.EDeadlock;
import org.tthread.syncobjs.TCriticalSection;
import org.tthread.syncobjs.TEvent;

/** The classic mistake: a worker synchronizes while it holds a lock that the main thread wants. */
final class Freeze extends TThread {
  static final String ADVICE =
      "The fix: leave the lock before calling synchronize, or call queue, which does not wait.";

  private static final TCriticalSection ACCOUNTS = new TCriticalSection("accounts");

  /** How long the main thread was stuck, and what the worker's exception said. */
  record Outcome(long frozenMs, String explanation) {}

  private final TEvent entered = new TEvent(true, false);
  private String explanation = "There was no deadlock.";

  private Freeze() {}

  /** Freezes the calling thread, which is the main thread, until the library frees it. */
  static Outcome provoke() {
    try (Freeze worker = new Freeze()) {
      worker.start();
      worker.entered.waitFor(); // Makes certain what in a real program is bad luck.
      long start = System.nanoTime();
      ACCOUNTS.enter(); // In Delphi, this never returns.
      ACCOUNTS.leave();
      long frozenMs = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
      worker.waitFor();
      return new Outcome(frozenMs, worker.explanation);
    }
  }

  @Override
  protected void execute() {
    Thread.currentThread().setName("Bookkeeper");
    ACCOUNTS.enter();
    try {
      entered.setEvent();
      synchronize(() -> System.out.println("This call is withdrawn, and never runs."));
    } catch (EDeadlock e) {
      explanation = String.valueOf(e.getMessage());
    } finally {
      ACCOUNTS.leave(); // This is what frees the main thread.
    }
  }
}
