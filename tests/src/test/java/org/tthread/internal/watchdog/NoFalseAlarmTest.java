package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.AWTEvent;
import java.awt.EventQueue;
import java.awt.SecondaryLoop;
import java.awt.Toolkit;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.TThread;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Worker;

class NoFalseAlarmTest extends DetectorFixture {
  @Test
  void aCycleWithATimedWait() {
    CountDownLatch both = new CountDownLatch(2);
    cross("patient", in(first), both, in(second));
    cross(
        "timed", in(second), both, task -> assertThat(first.tryEnter(SEVERAL_LOOKS_MS)).isFalse());
    assertNoAlarm();
  }

  @Test
  void aSlowCall() {
    threads.start(
        "worker",
        () ->
            in(first)
                .around(
                    () ->
                        TThread.synchronize(
                            null,
                            unchecked(
                                () -> {
                                  threads.startBlocked("behind", () -> in(first).around(() -> {}));
                                  Thread.sleep(SEVERAL_LOOKS_MS);
                                }))));
    assertNoAlarm();
  }

  @ParameterizedTest
  @EnumSource
  void aMainThreadThatServesInWaitFor(Main main) {
    AtomicInteger calls = new AtomicInteger();
    main.run(
        () ->
            Worker.started(
                    self -> {
                      for (int i = 0; i < 20; i++) {
                        Thread.sleep(2);
                        self.synchronize(
                            unchecked(() -> Thread.sleep(calls.incrementAndGet() % 4)));
                      }
                    })
                .waitFor());
    assertThat(calls).hasValue(20);
    assertNoAlarm();
  }

  @Test
  void aMainThreadInAModalLoop() {
    SecondaryLoop dialog = Toolkit.getDefaultToolkit().getSystemEventQueue().createSecondaryLoop();
    threads.start(
        "opener",
        () ->
            in(first)
                .around(
                    () ->
                        TThread.synchronize(
                            null,
                            () -> {
                              threads.start(
                                  "closer",
                                  () -> {
                                    TThread.synchronize(null, () -> {});
                                    threads.startBlocked(
                                        "behind", () -> in(first).around(() -> {}));
                                    Thread.sleep(SEVERAL_LOOKS_MS);
                                    TThread.synchronize(null, dialog::exit);
                                  });
                              dialog.enter();
                            })));
    assertNoAlarm();
  }

  /** A waiting caller posts a lost event again, which takes locks that it soon leaves. */
  @Test
  void aLockThatAWaiterHoldsForAMoment() {
    CountDownLatch held = new CountDownLatch(1);
    class SlowQueue extends EventQueue {
      private int posts;

      @Override
      public void postEvent(AWTEvent event) {
        if (Thread.currentThread().getName().equals("caller")) {
          // By its second reminder the caller is known to be waiting.
          if (++posts < 3) {
            return;
          }
          unchecked(
                  () ->
                      in(first)
                          .around(
                              () -> {
                                held.countDown();
                                Thread.sleep(SEVERAL_LOOKS_MS);
                              }))
              .run();
        }
        super.postEvent(event);
      }

      void remove() {
        pop();
      }
    }
    SlowQueue queue = new SlowQueue();
    Main.onEdt(() -> Toolkit.getDefaultToolkit().getSystemEventQueue().push(queue));
    try {
      Main.onEdt(
          () -> {
            threads.start("caller", () -> noting(() -> TThread.synchronize(null, () -> {})));
            Await.open(held);
            noting(() -> in(first).around(() -> {}));
          });
      assertNoAlarm();
    } finally {
      Main.onEdt(queue::remove);
    }
  }

  /** Each edge of a cycle exists at some time, but never both at once. */
  @Test
  void aPictureThatKeepsChanging() {
    Hold[] locks = {in(first), monitor(), in(second)};
    for (int t = 0; t < 4; t++) {
      int offset = t;
      threads.start(
          "worker " + t,
          () -> {
            for (int i = 0; i < 60; i++) {
              locks[(i + offset) % locks.length].around(() -> Thread.sleep(2));
            }
          });
    }
    assertNoAlarm();
  }

  /** Locks are taken in one order, in which the main thread has a place like any lock. */
  @Test
  void randomProgramsThatCannotDeadlock() {
    Hold onMain = task -> TThread.synchronize(null, unchecked(task));
    Hold onChild = task -> assertThat(Worker.started(self -> noting(task)).waitFor()).isZero();
    TMREWSync inner = new TMREWSync();
    List<List<Hold>> levels =
        List.of(
            List.of(in(first)),
            List.of(reading(shared), writing(shared)),
            List.of(monitor()),
            List.of(onChild),
            List.of(onMain),
            List.of(jdkLock()),
            List.of(in(second)),
            List.of(reading(inner), writing(inner)),
            List.of(monitor()));
    for (int t = 0; t < 8; t++) {
      Random random = new Random(t);
      threads.start(
          "program " + t,
          () -> {
            for (int i = 0; i < 150; i++) {
              descend(levels, random);
            }
          });
    }
    assertNoAlarm();
  }

  private static void descend(List<List<Hold>> levels, Random random) throws Throwable {
    if (levels.isEmpty()) {
      LockSupport.parkNanos(random.nextInt(2_000_000));
      return;
    }
    Task rest = () -> descend(levels.subList(1, levels.size()), random);
    List<Hold> choices = levels.get(0);
    if (random.nextInt(3) == 0) {
      choices.get(random.nextInt(choices.size())).around(rest);
    } else {
      rest.run();
    }
  }
}
