package org.tthread.kernel;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;

// The section's own enter and leave stand in for lock and unlock, and each wait is signalled once.
@SuppressWarnings("WaitNotInLoop")
class SectionAsLockTest {
  @RegisterExtension final Threads threads = new Threads();
  private final CriticalSection section = new CriticalSection();
  private final Lock lock = section.asLock();
  private final Condition condition = lock.newCondition();

  @Test
  void theViewSharesTheSectionsHolds() throws Exception {
    lock.lock();
    try {
      assertThat(lock.tryLock()).isTrue();
      assertThat(section.getRecursionCount()).isEqualTo(2);
      assertThat(threads.call(() -> lock.tryLock(-1, MILLISECONDS))).isFalse();
      section.leave();
    } finally {
      lock.unlock();
    }
    assertThat(section.getRecursionCount()).isZero();
  }

  @Test
  void anInterruptEndsLockInterruptibly() {
    section.enter();
    Thread waiter =
        threads.startBlocked(
            "waiter",
            () -> {
              assertThatThrownBy(lock::lockInterruptibly).isInstanceOf(InterruptedException.class);
              assertThat(Thread.interrupted()).isFalse();
            });
    waiter.interrupt();
    threads.join(waiter);
    assertThat(section.getLockCount()).isZero();
  }

  @Test
  void awaitGivesUpEveryHoldAndTakesThemBack() {
    threads.startBlocked(
        "waiter",
        () -> {
          section.enter();
          section.enter();
          condition.await();
          assertThat(section.getRecursionCount()).isEqualTo(2);
        });
    assertThat(section.tryEnter()).isTrue();
    condition.signal();
    section.leave();
  }

  @Test
  void signalReleasesTheOldestAndSignalAllTheRest() {
    List<Thread> waiters = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      waiters.add(
          threads.startBlocked(
              "waiter " + i,
              () -> {
                section.enter();
                condition.awaitUninterruptibly();
                section.leave();
              }));
    }
    section.enter();
    condition.signal();
    section.leave();
    threads.join(waiters.get(0));
    assertThat(waiters.subList(1, 3)).allMatch(Thread::isAlive);
    section.enter();
    condition.signalAll();
    section.leave();
  }

  @Test
  @SuppressWarnings("JavaUtilDate")
  void aSignalIsNotRememberedAndTimedWaitsEndInside() throws Exception {
    section.enter();
    condition.signal();
    assertThat(condition.await(5, MILLISECONDS)).isFalse();
    assertThat(condition.awaitNanos(1_000_000)).isNotPositive();
    assertThat(condition.awaitNanos(Long.MIN_VALUE)).isNotPositive();
    assertThat(condition.awaitUntil(new Date(0))).isFalse();
    assertThat(section.getRecursionCount()).isOne();
  }

  @Test
  void anInterruptedAwaitThrowsInside() {
    threads
        .startBlocked(
            "waiter",
            () -> {
              section.enter();
              assertThatThrownBy(condition::await).isInstanceOf(InterruptedException.class);
              assertThat(section.getOwningThread()).isSameAs(Thread.currentThread());
            })
        .interrupt();
  }

  @Test
  void aConditionNeedsTheLock() {
    assertThatThrownBy(condition::await).isInstanceOf(IllegalMonitorStateException.class);
    assertThatThrownBy(condition::signal).isInstanceOf(IllegalMonitorStateException.class);
    assertThatThrownBy(condition::signalAll).isInstanceOf(IllegalMonitorStateException.class);
  }

  @Test
  void noSignalIsLostWhenThreadsTakeTurns() {
    int[] turn = {0};
    for (int t = 0; t < 3; t++) {
      int mine = t;
      threads.start(
          "player " + t,
          () -> {
            for (int round = 0; round < 1000; round++) {
              section.enter();
              while (turn[0] % 3 != mine) {
                condition.await();
              }
              turn[0]++;
              condition.signalAll();
              section.leave();
            }
          });
    }
    threads.joinAll();
    assertThat(turn[0]).isEqualTo(3000);
  }

  @Test
  void aTryTellsWhetherItEntered() throws Exception {
    assertThat(lock.tryLock(1, DAYS)).isTrue();
    assertThat(threads.<Boolean>call(lock::tryLock)).isFalse();
    threads.startBlocked("waiter", () -> assertThat(lock.tryLock(1, DAYS)).isTrue());
    section.leave();
  }

  @Test
  void aPendingInterruptComesBeforeAFreeLock() {
    threads.run(
        () -> {
          Thread.currentThread().interrupt();
          assertThatThrownBy(() -> lock.tryLock(1, DAYS)).isInstanceOf(InterruptedException.class);
          assertThat(section.getRecursionCount()).isZero();
        });
  }

  @Test
  @SuppressWarnings("JavaUtilDate")
  void aTimedWaitTellsThatItWasSignalled() {
    long day = DAYS.toNanos(1);
    List<Task> waits =
        List.of(
            () -> assertThat(condition.await(1, DAYS)).isTrue(),
            () -> assertThat(condition.awaitNanos(day)).isStrictlyBetween(day / 2, day),
            () -> assertThat(condition.awaitUntil(new Date(Long.MAX_VALUE))).isTrue());
    for (Task wait : waits) {
      threads.startBlocked(
          "waiter",
          () -> {
            try (var held = section.guard()) {
              wait.run();
            }
          });
    }
    try (var held = section.guard()) {
      condition.signalAll();
    }
  }

  @Test
  void theViewHasTheSectionsNameAndEndsWithIt() {
    assertThat(lock).hasToString(section.toString());
    section.close();
    assertThatThrownBy(lock::tryLock).isInstanceOf(IllegalStateException.class);
  }
}
