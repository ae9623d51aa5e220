package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.EventQueue;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Worker;

class CycleTest extends DetectorFixture {
  private final CountDownLatch both = new CountDownLatch(2);

  @Test
  void theReportNamesThreadsLocksAndStacks() {
    cross("left", in(first), both, in(second));
    cross("right", in(second), both, in(first));
    EDeadlock deadlock = theOnlyDeadlock();
    assertThat(deadlock.getMessage())
        .contains(
            "thread \"left\" holds " + first + " and waits for " + second,
            "thread \"right\" holds " + second + " and waits for " + first);
    assertThat(deadlock.getSuppressed())
        .hasSize(2)
        .allSatisfy(stack -> assertThat(stack).hasStackTraceContaining("CriticalSection.enter"));
    assertThat(logs.errors().get(0)).contains("CriticalSection.enter");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 40})
  void aRingHasOneVictim(int size) {
    List<CriticalSection> ring = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      ring.add(new CriticalSection());
    }
    CountDownLatch all = new CountDownLatch(size);
    for (int i = 0; i < size; i++) {
      cross("member " + i, in(ring.get(i)), all, in(ring.get((i + 1) % size)));
    }
    assertThat(theOnlyDeadlock().getSuppressed()).hasSize(size);
    assertThat(ring).allMatch(section -> section.getLockCount() == -1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"read, write", "write, read", "write, write"})
  void throughAReadWriteLock(String heldAndWanted) {
    cross(
        "holder",
        heldAndWanted.startsWith("read") ? reading(shared) : writing(shared),
        both,
        in(first));
    cross(
        "other",
        in(first),
        both,
        heldAndWanted.endsWith("read") ? reading(shared) : writing(shared));
    assertThat(theOnlyDeadlock().getMessage()).contains("holds " + shared, "holds " + first);
  }

  @Test
  void aReaderQueuedBehindAWaitingWriter() {
    CountDownLatch all = new CountDownLatch(3);
    cross("reader", reading(shared), all, in(first));
    cross("late reader", in(first), all, reading(shared));
    Await.until("both hold their locks", () -> all.getCount() == 1);
    threads.startBlocked("writer", () -> noting(() -> writing(shared).around(() -> {})));
    all.countDown();
    assertThat(theOnlyDeadlock().getSuppressed()).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"monitor", "lock"})
  void throughALockOfTheJdk(String kind) {
    Hold foreign = kind.equals("monitor") ? monitor() : jdkLock();
    cross("ours", foreign, both, in(first));
    cross("theirs", in(first), both, foreign);
    assertThat(theOnlyDeadlock().getMessage())
        .contains("waits for " + kind + " java.")
        .endsWith("EDeadlock in thread \"ours\"");
  }

  @ParameterizedTest
  @EnumSource
  void withTheDefaultsThePendingCallIsWithdrawn(Main main) {
    Deadlocks.setDelay(defaultDelay);
    assertThat(defaultDelay).hasMillis(200);
    AtomicBoolean ran = new AtomicBoolean();
    main.run(
        () -> {
          threads.startBlocked(
              "worker",
              () ->
                  noting(
                      () ->
                          in(first).around(() -> TThread.synchronize(null, () -> ran.set(true)))));
          in(first).around(() -> {});
          assertThat(Classes.checkSynchronize()).isFalse();
        });
    assertThat(theOnlyDeadlock().getMessage())
        .contains("is the main thread")
        .endsWith("EDeadlock in thread \"worker\"");
    assertThat(ran).isFalse();
  }

  @Test
  void thePendingCallIsPreferredToALaterWaiter() {
    Main.CONSOLE.run(
        () -> {
          threads.startBlocked(
              "caller",
              () -> noting(() -> in(first).around(() -> TThread.synchronize(null, () -> {}))));
          threads.startBlocked("later", () -> in(second).around(() -> in(first).around(() -> {})));
          in(second).around(() -> {});
        });
    assertThat(theOnlyDeadlock().getMessage()).endsWith("EDeadlock in thread \"caller\"");
  }

  @Test
  void theMainThreadBlockedOnTheCallersMonitor() {
    Hold monitor = monitor();
    Main.EDT.run(
        () -> {
          threads.startBlocked(
              "worker",
              () -> noting(() -> monitor.around(() -> TThread.synchronize(null, () -> {}))));
          monitor.around(() -> {});
        });
    assertThat(theOnlyDeadlock().getMessage()).contains("holds monitor");
  }

  @ParameterizedTest
  @EnumSource
  void waitingForAThreadThatWantsOurLock(Main main) {
    main.run(
        () ->
            in(first)
                .around(
                    () ->
                        Worker.started(self -> noting(() -> in(first).around(() -> {})))
                            .waitFor()));
    assertThat(theOnlyDeadlock().getMessage()).contains("waits for the end of");
  }

  @Test
  void aRunningCallThatWantsItsCallersLock() {
    threads.start(
        "worker",
        () -> noting(() -> in(first).around(() -> TThread.synchronize(null, first::enter))));
    assertThat(theOnlyDeadlock().getMessage()).contains("EDeadlock in thread \"AWT-EventQueue");
  }

  @Test
  void aRunningCallThatWaitsForItsCaller() {
    Worker.started(self -> noting(() -> self.synchronize(self::waitFor))).waitFor();
    assertThat(theOnlyDeadlock().getMessage()).contains("EDeadlock in thread \"AWT-EventQueue");
  }

  @Test
  void aVictimThatServesOtherCallsStillGetsItsException() {
    Worker worker = Worker.started(self -> noting(() -> self.synchronize(self::waitFor)));
    while (!worker.isFinished() && logs.errors().size() < 2) {
      tick();
    }
    assertThat(theOnlyDeadlock().getMessage()).contains("waits for the end of");
  }

  @Test
  void theJvmsOwnDetectorSeesACallersWaitForTheMainThread() {
    Deadlocks.setLogOnly(true);
    Thread worker =
        threads.start(
            "worker",
            () ->
                noting(
                    () ->
                        in(first)
                            .around(
                                () -> {
                                  EventQueue.invokeLater(() -> first.guard().close());
                                  TThread.synchronize(null, () -> {});
                                })));
    Await.until(
        "the JVM finds it",
        () -> {
          long[] ids = ManagementFactory.getThreadMXBean().findDeadlockedThreads();
          return ids != null && LongStream.of(ids).anyMatch(id -> id == worker.getId());
        });
    Await.until("it is logged", () -> !logs.errors().isEmpty());
    assertThat(logs.errors().get(0)).contains("It is left in place: the setting is log-only");
    Deadlocks.setLogOnly(false);
    threads.joinAll();
    assertThat(thrown).hasSize(1);
  }

  @Test
  void logOnlyLogsOnceAndLeavesTheCycle() throws Exception {
    Deadlocks.setLogOnly(true);
    Worker worker = Worker.started(self -> noting(() -> self.synchronize(self::waitFor)));
    try {
      Await.until("it is logged", () -> !logs.errors().isEmpty());
      // Serving a call in between does not make it a new deadlock.
      tick();
      Thread.sleep(700);
      assertThat(logs.errors()).singleElement().asString().contains("log-only");
      assertThat(thrown).isEmpty();
    } finally {
      Deadlocks.setLogOnly(false);
    }
    worker.waitFor();
    assertThat(thrown).hasSize(1);
  }

  private static void tick() {
    TThread.queue(null, () -> {});
    LockSupport.parkNanos(200_000);
  }
}
