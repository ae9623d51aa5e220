package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;

/** The limits may change at any time. */
class PoolLimitsTest extends PoolFixture {
  private final AtomicInteger alive = new AtomicInteger();
  private final AtomicInteger begun = new AtomicInteger();

  private void hold(int count) {
    pool.setOnThreadStart(thread -> alive.incrementAndGet());
    pool.setOnThreadTerminate(thread -> alive.decrementAndGet());
    for (int i = 0; i < count; i++) {
      pool.queueWorkItem(
          () -> {
            begun.incrementAndGet();
            go.waitFor();
          });
    }
  }

  @Test
  void aMinimumOfZeroRunsTasksAndLoops() {
    assertThat(pool.setMinWorkerThreads(0)).isTrue();
    assertThat(pool.getMinWorkerThreads()).isZero();
    assertThat(TTask.future(() -> 7, pool).getValue()).isEqualTo(7);
    TParallel.forRange(0, 1, 100, i -> begun.incrementAndGet(), pool);
    assertThat(begun).hasValue(100);
  }

  @Test
  void aRaisedMaximumStartsTasksThatWait() {
    pool.setMaxWorkerThreads(2);
    hold(6);
    Await.until("two run", () -> begun.get() == 2);
    assertThat(pool.setMaxWorkerThreads(6)).isTrue();
    Await.until("all run", () -> begun.get() == 6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLoweredMaximumHoldsForTheNextTasks(boolean whileBusy) {
    pool.setMinWorkerThreads(6);
    hold(6);
    Await.until("all run", () -> begun.get() == 6);
    if (!whileBusy) {
      go.setEvent();
    }
    assertThat(pool.setMaxWorkerThreads(1)).isTrue();
    Set<Thread> runners = ConcurrentHashMap.newKeySet();
    for (int i = 0; i < 200; i++) {
      pool.queueWorkItem(
          () -> {
            runners.add(Thread.currentThread());
            begun.incrementAndGet();
          });
    }
    go.setEvent();
    Await.until(
        "all have run, and one thread is left", () -> begun.get() == 206 && alive.get() == 1);
    assertThat(runners).hasSize(1);
  }

  @Test
  void threadsInAForeignCallAreReplaced() {
    assumeTrue(Runtime.version().feature() >= 22 && File.separatorChar == '/');
    Path source = Jvm.ROOT.resolve("tests/src/test/resources/programs/ForeignSleepers.java");
    Jvm.run(
            Jvm.java(
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString()))
        .successOutput();
  }
}
