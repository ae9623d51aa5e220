package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;

/** Runs each test with the lowest delay, and restores the settings. */
abstract class DetectorFixture {
  /** Long enough for a waiter to look several times. */
  static final long SEVERAL_LOOKS_MS = 100;

  @RegisterExtension final Logs logs = new Logs();
  @RegisterExtension final Threads threads = new Threads();

  final CriticalSection first = new CriticalSection("first");
  final CriticalSection second = new CriticalSection("second");
  final TMREWSync shared = new TMREWSync("shared");
  final Queue<EDeadlock> thrown = new ConcurrentLinkedQueue<>();
  final Duration defaultDelay = Deadlocks.getDelay();
  private final Duration defaultWarningDelay = Deadlocks.getWarningDelay();

  @BeforeEach
  void lowerTheDelay() {
    Deadlocks.setDelay(Duration.ZERO);
  }

  @AfterEach
  void restoreSettings() {
    Deadlocks.setDelay(defaultDelay);
    Deadlocks.setWarningDelay(defaultWarningDelay);
    Deadlocks.setLogOnly(false);
    Main.reset();
  }

  /** A lock, as a way to run a task inside it. */
  interface Hold {
    void around(Task task) throws Throwable;
  }

  static Hold in(CriticalSection section) {
    return task -> {
      try (var held = section.guard()) {
        task.run();
      }
    };
  }

  static Hold reading(TMREWSync lock) {
    return task -> {
      try (var held = lock.readGuard()) {
        task.run();
      }
    };
  }

  static Hold writing(TMREWSync lock) {
    return task -> {
      try (var held = lock.writeGuard()) {
        task.run();
      }
    };
  }

  static Hold monitor() {
    Object monitor = new Object();
    return task -> {
      synchronized (monitor) {
        task.run();
      }
    };
  }

  static Hold jdkLock() {
    ReentrantLock lock = new ReentrantLock();
    return task -> {
      lock.lock();
      try {
        task.run();
      } finally {
        lock.unlock();
      }
    };
  }

  static Runnable unchecked(Task task) {
    return () -> {
      try {
        task.run();
      } catch (RuntimeException | Error e) {
        throw e;
      } catch (Throwable e) {
        throw new AssertionError(e);
      }
    };
  }

  static void meet(CountDownLatch all) {
    all.countDown();
    Await.open(all);
  }

  void noting(Task task) {
    try {
      unchecked(task).run();
    } catch (EDeadlock e) {
      thrown.add(e);
    }
  }

  /** Starts a thread that takes one lock, meets the others and then wants another. */
  Thread cross(String name, Hold held, CountDownLatch all, Hold wanted) {
    return threads.start(
        name,
        () ->
            noting(
                () ->
                    held.around(
                        () -> {
                          meet(all);
                          wanted.around(() -> {});
                        })));
  }

  EDeadlock theOnlyDeadlock() {
    threads.joinAll();
    assertThat(thrown).hasSize(1);
    Await.until("it is logged", () -> !logs.errors().isEmpty());
    assertThat(logs.errors()).singleElement().asString().contains(thrown.element().getMessage());
    assertLocksAreFree();
    return thrown.element();
  }

  void assertNoAlarm() {
    threads.joinAll();
    assertThat(thrown).isEmpty();
    assertThat(logs.errors()).isEmpty();
    assertLocksAreFree();
  }

  private void assertLocksAreFree() {
    assertThat(first.getLockCount()).isEqualTo(-1);
    assertThat(second.getLockCount()).isEqualTo(-1);
    assertThat(shared.tryBeginWrite(0)).isTrue();
    shared.endWrite();
  }
}
