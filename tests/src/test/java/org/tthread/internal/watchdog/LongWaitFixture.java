package org.tthread.internal.watchdog;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.internal.analysis.ThreadGraph.WaitMode;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;

/** Long waits whose threads do nothing, so that the test makes every round and every move. */
abstract class LongWaitFixture {
  static final WaitMode PLAIN = new WaitMode(false, true, WakesFor.NOTHING);
  static final long SECOND = 1_000_000_000;

  @RegisterExtension final Logs logs = new Logs();
  @RegisterExtension final Threads threads = new Threads();

  final AtomicInteger wakeUps = new AtomicInteger();

  private final List<Duration> delays =
      List.of(Deadlocks.getDelay(), Deadlocks.getWarningDelay(), Deadlocks.getFreezeDelay());
  private final List<LongWait> made = new ArrayList<>();
  private volatile boolean over;

  static final class Thing implements Blocker {
    final WaitKind kind;
    volatile List<Thread> holders = List.of();
    volatile boolean changed;

    Thing(WaitKind kind) {
      this.kind = kind;
    }

    @Override
    public WaitKind kind() {
      return kind;
    }

    @Override
    public List<Thread> holders() {
      return holders;
    }

    @Override
    public boolean needsRecheck() {
      return changed;
    }
  }

  @AfterEach
  void end() {
    over = true;
    for (LongWait longWait : made) {
      longWait.end();
      LockSupport.unpark(longWait.thread);
    }
    Deadlocks.setDelay(delays.get(0));
    Deadlocks.setWarningDelay(delays.get(1));
    Deadlocks.setFreezeDelay(delays.get(2));
    Deadlocks.setLogOnly(false);
  }

  /** Lists a wait of the current thread's that began a second ago. */
  LongWait longWaitHere(Blocker blocker, WaitMode mode) {
    LongWait longWait = Watchdog.get().begin(blocker, System.nanoTime() - SECOND, mode);
    made.add(longWait);
    longWait.resume(mode);
    return longWait;
  }

  /** As {@link #longWaitHere}, for a new thread that sleeps and counts its wake-ups. */
  LongWait longWait(WaitKind kind, WaitMode mode) {
    CompletableFuture<LongWait> longWait = new CompletableFuture<>();
    Thread sleeper =
        threads.start(
            "sleeper",
            () -> {
              longWait.complete(longWaitHere(new Thing(kind), mode));
              doze();
            });
    Await.until("it sleeps", () -> LockSupport.getBlocker(sleeper) == wakeUps);
    return longWait.join();
  }

  private void doze() {
    while (!over) {
      LockSupport.park(wakeUps);
      wakeUps.incrementAndGet();
    }
  }

  static void blocked(LongWait waiter, Thread... holders) {
    ((Thing) waiter.blocker).holders = List.of(holders);
  }

  List<LongWait> cycle() {
    List<LongWait> pair = List.of(longWait(WaitKind.LOCK, PLAIN), longWait(WaitKind.LOCK, PLAIN));
    blocked(pair.get(0), pair.get(1).thread);
    blocked(pair.get(1), pair.get(0).thread);
    return pair;
  }

  static boolean check() {
    return Watchdog.get().check();
  }

  void awaitLog() {
    Await.until("the log is written", () -> !Threads.isAnyNamed("TThread report"));
  }
}
