package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.internal.watchdog.Obstacle.Kind;
import org.tthread.internal.watchdog.Picture.Serves;
import org.tthread.internal.watchdog.Picture.Terms;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;

/** Long waits whose threads do nothing, so that the test makes every round and every move. */
abstract class Stalls {
  static final Terms PLAIN = new Terms(false, true, Serves.NOTHING);
  static final long SECOND = 1_000_000_000;

  @RegisterExtension final Logs logs = new Logs();
  @RegisterExtension final Threads threads = new Threads();

  final AtomicInteger wakeUps = new AtomicInteger();

  private final List<Duration> delays =
      List.of(Deadlocks.getDelay(), Deadlocks.getWarningDelay(), Deadlocks.getFreezeDelay());
  private final List<Stall> made = new ArrayList<>();
  private volatile boolean over;

  static final class Thing implements Obstacle {
    final Kind kind;
    volatile List<Thread> holders = List.of();
    volatile boolean changed;

    Thing(Kind kind) {
      this.kind = kind;
    }

    @Override
    public Kind kind() {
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
    for (Stall stall : made) {
      stall.end();
      LockSupport.unpark(stall.thread);
    }
    Deadlocks.setDelay(delays.get(0));
    Deadlocks.setWarningDelay(delays.get(1));
    Deadlocks.setFreezeDelay(delays.get(2));
    Deadlocks.setLogOnly(false);
  }

  /** Lists a wait of the current thread's that began a second ago. */
  Stall stallHere(Obstacle obstacle, Terms terms) {
    Stall stall = new Stall(obstacle, System.nanoTime() - SECOND, terms);
    made.add(stall);
    stall.resume(terms);
    return stall;
  }

  /** As {@link #stallHere}, for a new thread that sleeps and counts its wake-ups. */
  Stall stall(Kind kind, Terms terms) {
    CompletableFuture<Stall> stall = new CompletableFuture<>();
    Thread sleeper =
        threads.start(
            "sleeper",
            () -> {
              stall.complete(stallHere(new Thing(kind), terms));
              doze();
            });
    Await.until("it sleeps", () -> LockSupport.getBlocker(sleeper) == wakeUps);
    return stall.join();
  }

  private void doze() {
    while (!over) {
      LockSupport.park(wakeUps);
      wakeUps.incrementAndGet();
    }
  }

  static void holdUp(Stall waiter, Thread... holders) {
    ((Thing) waiter.obstacle).holders = List.of(holders);
  }

  List<Stall> cycle() {
    List<Stall> pair = List.of(stall(Kind.LOCK, PLAIN), stall(Kind.LOCK, PLAIN));
    holdUp(pair.get(0), pair.get(1).thread);
    holdUp(pair.get(1), pair.get(0).thread);
    return pair;
  }

  static void round() {
    assertThat(Watchdog.patrol(0, true)).isZero();
  }

  void awaitLog() {
    Await.until("the log is written", () -> !Threads.isAnyNamed("TThread report"));
  }
}
