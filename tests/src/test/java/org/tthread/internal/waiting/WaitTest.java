package org.tthread.internal.waiting;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.watchdog.Blocker;
import org.tthread.internal.watchdog.Watchdog;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

/** What one wait does between its start and its end, with nothing to wake it. */
class WaitTest {
  private static final long MS = 1_000_000;

  @RegisterExtension final Threads threads = new Threads();

  private final Duration delay = Deadlocks.getDelay();
  private final AtomicInteger looks = new AtomicInteger();
  private final Blocker lock =
      new Blocker() {
        @Override
        public WaitKind kind() {
          return WaitKind.LOCK;
        }

        @Override
        public void recheck() {
          looks.incrementAndGet();
          assertThat(isWatched()).as("a look may take locks, so it is not watched").isFalse();
        }

        @Override
        public boolean needsRecheck() {
          return changed;
        }
      };

  private volatile boolean changed;

  @AfterEach
  void restore() {
    Deadlocks.setDelay(delay);
  }

  private static boolean isWatched() {
    return Watchdog.get().newReader(false).blockerOf(Thread.currentThread().getId()) != null;
  }

  private static int sleepsOf(Wait wait) {
    int sleeps = 0;
    while (wait.sleep()) {
      sleeps++;
    }
    return sleeps;
  }

  @Test
  void itLastsItsTimeInAFewSleepsAndLooksOnceAsItBecomesLong() {
    long start = System.nanoTime();
    try (Wait wait = new Wait(lock, 350 * MS)) {
      assertThat(sleepsOf(wait)).isLessThan(30);
      assertThat(wait.isOver()).isTrue();
      assertThat(wait.elapsedNanos()).isBetween(350 * MS, System.nanoTime() - start);
    }
    assertThat(looks.get()).isLessThanOrEqualTo(1);
  }

  @Test
  void afterARaceItLooksSoonAndThenEverMoreRarely() {
    // A busy machine may oversleep the early looks, but not in every attempt.
    Await.until(
        "it looks at 1, 9 and 73 ms",
        () -> {
          looks.set(0);
          try (Wait wait = new Wait(lock, 99 * MS)) {
            wait.recheckSoon();
            assertThat(sleepsOf(wait)).isLessThan(30);
          }
          return looks.get() == 2 || looks.get() == 3;
        });
  }

  @Test
  void itIsWatchedOnlyWhileItsThreadRunsNothingElse() {
    Deadlocks.setDelay(Duration.ZERO);
    try (Wait wait = new Wait(lock, Await.PATIENCE.toNanos())) {
      for (Runnable step : List.<Runnable>of(wait::pause, () -> wait.wakingFor(WakesFor.CALLS))) {
        sleepUntil(wait, WaitTest::isWatched);
        step.run();
        assertThat(isWatched()).isFalse();
      }
      sleepUntil(wait, WaitTest::isWatched);
      int before = looks.get();
      changed = true;
      sleepUntil(wait, () -> looks.get() > before);
    }
    assertThat(isWatched()).isFalse();
  }

  private static void sleepUntil(Wait wait, BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      assertThat(wait.sleep()).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anInterruptEndsItOnlyIfItMayAndIsKeptEitherWay(boolean interruptible) {
    try (Wait wait = new Wait(lock, Await.PATIENCE.toNanos()).interruptible(interruptible)) {
      assertThat(wait.isOver()).isFalse();
      Thread.currentThread().interrupt();
      assertThat(wait.isOver()).isEqualTo(interruptible);
      assertThat(wait.sleep()).isEqualTo(!interruptible);
      assertThat(wait.isOver()).isEqualTo(interruptible);
    }
    assertThat(Thread.interrupted()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPoolIsToldOnceOfAWaitThatLastsAndOfItsEndIfItAsks(boolean asks) {
    List<String> told = new CopyOnWriteArrayList<>();
    Thread worker =
        new ReplaceableThread(null) {
          @Override
          public void run() {
            try (Wait wait = new Wait(new EventObject(true, false), Await.PATIENCE.toNanos())) {
              int sleeps = 0;
              for (; told.isEmpty(); sleeps++) {
                wait.sleep();
              }
              told.add(sleeps < 10 && wait.elapsedNanos() >= MS ? "slept first" : "did not sleep");
              wait.recheckSoon();
              wait.sleep();
            }
          }

          @Override
          protected boolean waitBegan() {
            told.add("began");
            return asks;
          }

          @Override
          protected void waitEnded() {
            told.add("ended");
          }
        };
    worker.start();
    threads.join(worker);
    assertThat(told).isEqualTo(List.of("began", "slept first", "ended").subList(0, asks ? 3 : 2));
  }

  @Test
  void aSliceCountsFromNowAndLeavesTheWaitGoingOn() {
    EventObject event = new EventObject(false, false);
    try (Wait wait = new Wait(event, Await.PATIENCE.toNanos())) {
      for (int slices = 1; slices <= 3; slices++) {
        assertThat(event.await(wait, 5 * MS)).isEqualTo(WaitObject.TIMEOUT);
        assertThat(wait.elapsedNanos()).isGreaterThanOrEqualTo(slices * 5L * MS);
      }
      assertThat(wait.isOver()).isFalse();
    }
  }
}
