package org.tthread.internal.waiting;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.internal.support.Timeouts;
import org.tthread.tests.support.Contention;
import org.tthread.tests.support.Threads;

/** The waiter queue behind every waitable, where the public API does not reach it. */
class WaiterTest {
  @RegisterExtension final Threads threads = new Threads();
  private final EventObject left = new EventObject(false, false);
  private final EventObject right = new EventObject(false, false);

  @Test
  void anyTakesOnlyTheLowestSignalled() {
    left.set();
    right.set();
    assertThat(any(0)).isZero();
    assertThat(any(0)).isOne();
    assertThat(any(0)).isEqualTo(WaitObject.TIMEOUT);
  }

  @Test
  void aServedWaiterLeavesItsOtherQueues() {
    threads.startBlocked("waiter", () -> assertThat(any(Timeouts.FOREVER)).isOne());
    right.set();
    left.set();
    assertThat(left.poll()).isEqualTo(WaitObject.SIGNALED);
  }

  @Test
  void allTakesEverythingOrNothing() {
    threads.startBlocked("waiter", () -> assertThat(all(Timeouts.FOREVER)).isZero());
    left.set();
    assertThat(left.poll()).isEqualTo(WaitObject.SIGNALED);
    right.set();
    left.set();
    assertThat(any(0)).isEqualTo(WaitObject.TIMEOUT);
  }

  @Test
  void closingOneObjectAbandonsTheWait() {
    threads.startBlocked("any", () -> assertThat(any(Timeouts.FOREVER)).isEqualTo(129));
    threads.startBlocked("all", () -> assertThat(all(Timeouts.FOREVER)).isEqualTo(128));
    right.close();
  }

  @Test
  void aHugeSliceDoesNotOverflow() {
    threads.startBlocked(
        "waiter",
        () -> {
          try (Wait wait = new Wait(left, Timeouts.FOREVER)) {
            assertThat(left.await(wait, Timeouts.FOREVER - 1)).isEqualTo(WaitObject.SIGNALED);
          }
        });
    left.set();
  }

  @Test
  void groupWaitsAndSingleWaitsShareObjects() {
    left.set();
    right.set();
    threads.start(
        "single",
        () -> {
          for (int round = 0; round < 20_000; round++) {
            try (Wait wait = new Wait(right, 100_000)) {
              if (right.await(wait) == WaitObject.SIGNALED) {
                right.set();
              }
            }
          }
        });
    Contention.assertExcludes(
        threads,
        () -> all(500_000) == WaitObject.SIGNALED,
        () -> {
          right.set();
          left.set();
        });
    assertThat(all(0)).isEqualTo(WaitObject.SIGNALED);
  }

  private int any(long nanos) {
    try (Wait wait = new Wait(left, nanos)) {
      return Waiter.awaitAny(wait, left, right);
    }
  }

  private int all(long nanos) {
    try (Wait wait = new Wait(left, nanos)) {
      return Waiter.await(wait, new WaitObject[] {left, right}, true, Timeouts.FOREVER);
    }
  }
}
