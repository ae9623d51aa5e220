package org.example.consumer;

import java.awt.EventQueue;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Freezes;
import org.tthread.diagnostics.Inspector;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.kernel.Event;
import org.tthread.kernel.MutexLock;
import org.tthread.syncobjs.TMutex;
import org.tthread.sysutils.TMREWSync;
import org.tthread.threading.TTask;

/** Uses the parts of the library that depend on its packaging: services, logging and reflection. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws JMException {
    System.out.println("module: " + TThread.class.getModule().getName());
    System.out.println("synchronize on the EDT: " + synchronizesOnTheEdt());
    System.out.println("fatal exception: " + fatalException());
    System.out.println("deadlock victims: " + deadlockVictims());
    System.out.println("inspector names the lock: " + Inspector.report().contains("accounts"));
    System.out.println("snapshot through JMX: " + servesSnapshots());
    System.out.println(
        "a freeze is the program's: "
            + freezeSummary().matches(".*: it sleeps in [\\w.]+Main.slowHandler\\(.*\\)\\."));
    System.out.println("other locks and tasks: " + usesTheRest());
  }

  private static String freezeSummary() {
    CompletableFuture<String> summary = new CompletableFuture<>();
    Freezes watch =
        Freezes.watch(Duration.ofMillis(300), freeze -> summary.complete(freeze.summary()));
    TThread.synchronize(null, () -> slowHandler(summary));
    watch.close();
    return summary.join();
  }

  private static void slowHandler(CompletableFuture<String> summary) {
    while (!summary.isDone()) {
      TThread.sleep(100);
    }
  }

  /** Each of these finds a field by its name. */
  private static int usesTheRest() {
    TMREWSync lock = new TMREWSync();
    lock.readGuard().close();
    lock.writeGuard().close();
    MutexLock mutex = new MutexLock();
    mutex.enter();
    mutex.leave();
    TMutex handle = new TMutex();
    handle.acquire();
    handle.release();
    handle.free();
    return TTask.future(() -> 42).getValue();
  }

  private static boolean synchronizesOnTheEdt() {
    AtomicBoolean onEdt = new AtomicBoolean();
    start(() -> TThread.synchronize(null, () -> onEdt.set(EventQueue.isDispatchThread())))
        .waitFor();
    return onEdt.get();
  }

  private static String fatalException() {
    TThread thread =
        start(
            () -> {
              throw new IllegalStateException("out of paper");
            });
    thread.waitFor();
    return thread.getFatalException().getMessage();
  }

  private static long deadlockVictims() {
    CriticalSection accounts = new CriticalSection("accounts");
    CriticalSection ledger = new CriticalSection("ledger");
    Event hasAccounts = new Event(true, false);
    Event hasLedger = new Event(true, false);
    TThread one = start(() -> enterBoth(accounts, hasAccounts, hasLedger, ledger));
    TThread other = start(() -> enterBoth(ledger, hasLedger, hasAccounts, accounts));
    one.waitFor();
    other.waitFor();
    return Stream.of(one, other).filter(t -> t.getFatalException() instanceof EDeadlock).count();
  }

  private static void enterBoth(
      CriticalSection first, Event entered, Event otherEntered, CriticalSection second) {
    first.enter();
    try {
      entered.set();
      otherEntered.waitFor(60_000);
      second.enter();
      second.leave();
    } finally {
      first.leave();
    }
  }

  private static boolean servesSnapshots() throws JMException {
    Inspector.register();
    ObjectName name = new ObjectName(Inspector.OBJECT_NAME);
    return ManagementFactory.getPlatformMBeanServer().getAttribute(name, "Snapshot")
        instanceof CompositeData;
  }

  private static TThread start(Runnable body) {
    TThread thread = TThread.createAnonymousThread(body);
    thread.start();
    return thread;
  }
}
