package org.tthread.examples.deadlock;

import org.tthread.classes.TThread;
import org.tthread.kernel.EDeadlock;
import org.tthread.syncobjs.TCriticalSection;
import org.tthread.syncobjs.TEvent;

/** The classic mistake: a worker synchronizes while it holds a lock that the main thread wants. */
final class SectionDeadlock extends TThread {
  private static final TCriticalSection ACCOUNTS = new TCriticalSection("accounts");

  private final TEvent entered = new TEvent(true, false);
  private String explanation = "There was no deadlock.";

  private SectionDeadlock() {}

  /** Freezes the main thread until the library frees it. Returns what the exception said. */
  static String provoke() {
    try (SectionDeadlock worker = new SectionDeadlock()) {
      worker.start();
      worker.entered.waitFor(); // Makes certain what in a real program is bad luck.
      ACCOUNTS.enter(); // In Delphi, this never returns.
      ACCOUNTS.leave();
      worker.waitFor();
      return worker.explanation;
    }
  }

  @Override
  @SuppressWarnings("tthread:blocks") // The mistake that this example shows.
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
