package org.tthread.syncobjs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.kernel.Waitable.INFINITE;

import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.diagnostics.Inspector;
import org.tthread.kernel.EDeadlock;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;

class OwnedWaitsTest {
  @RegisterExtension final Threads threads = new Threads();
  @RegisterExtension final Logs logs = new Logs();

  private final Duration defaultDelay = Deadlocks.getDelay();
  private final Queue<EDeadlock> thrown = new ConcurrentLinkedQueue<>();
  private final TMutex mutex = new TMutex();
  private final Object object = new Object();
  private final String monitor = "TMonitor of " + object;

  @BeforeEach
  void lowerTheDelay() {
    Deadlocks.setDelay(Duration.ZERO);
  }

  @AfterEach
  void restoreTheDelay() {
    Deadlocks.setDelay(defaultDelay);
  }

  private void inMutex(Runnable body) {
    mutex.acquire();
    try {
      body.run();
    } finally {
      mutex.release();
    }
  }

  private void inMonitor(Runnable body) {
    TMonitor.enter(object);
    try {
      body.run();
    } finally {
      TMonitor.exit(object);
    }
  }

  private void noting(Runnable body) {
    try {
      body.run();
    } catch (EDeadlock e) {
      thrown.add(e);
    }
  }

  private void cross(CountDownLatch both, Consumer<Runnable> held, Consumer<Runnable> wanted) {
    threads.start(
        "crosser",
        () ->
            noting(
                () ->
                    held.accept(
                        () -> {
                          both.countDown();
                          Await.open(both);
                          wanted.accept(() -> {});
                        })));
  }

  private void assertOneDeadlock() {
    threads.joinAll();
    assertThat(thrown).hasSize(1);
    assertThat(thrown.element()).hasMessageContainingAll(mutex.toString(), monitor);
    Await.until("it is logged", () -> !logs.errors().isEmpty());
  }

  @Test
  void aCycleThroughAMutexAndAMonitorIsBroken() {
    CountDownLatch both = new CountDownLatch(2);
    cross(both, this::inMutex, this::inMonitor);
    cross(both, this::inMonitor, this::inMutex);
    assertOneDeadlock();
  }

  @Test
  void aCycleThroughWaitForMultipleIsBroken() {
    CountDownLatch both = new CountDownLatch(2);
    THandleObject[] objects = {new TEvent(true, true), mutex};
    cross(both, this::inMutex, this::inMonitor);
    cross(
        both,
        this::inMonitor,
        body -> {
          THandleObject.waitForMultiple(objects, INFINITE, true, null);
          mutex.release();
        });
    assertOneDeadlock();
  }

  @Test
  void aThreadReturningFromWaitIsNeverTheVictim() {
    threads.startBlocked(
        "waiter", () -> inMutex(() -> inMonitor(() -> TMonitor.wait(object, INFINITE))));
    threads.start(
        "pulser",
        () ->
            noting(
                () ->
                    inMonitor(
                        () -> {
                          TMonitor.pulse(object);
                          inMutex(() -> {});
                        })));
    assertOneDeadlock();
  }

  @Test
  void theInspectorShowsOwnersAndWaiters() {
    String owner = Thread.currentThread().getName();
    inMutex(
        () ->
            inMonitor(
                () -> {
                  threads.start("for mutex", () -> inMutex(() -> {}));
                  threads.start("for monitor", () -> inMonitor(() -> {}));
                  awaitListed(mutex.toString(), owner, "for mutex");
                  awaitListed(monitor, owner, "for monitor");
                }));
  }

  private static void awaitListed(String name, String owner, String waiter) {
    Await.until(
        name + " is listed",
        () ->
            Inspector.snapshot().locks().stream()
                .anyMatch(
                    lock ->
                        lock.name().equals(name)
                            && owner.equals(lock.owner())
                            && lock.waiters().equals(List.of(waiter))));
  }
}
