package org.tthread.diagnostics.application;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Checks;
import org.tthread.diagnostics.Inspector;
import org.tthread.kernel.CriticalSection;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;

/** Checking mode on the ways into a read-write lock, and on the JDK's locks. */
class LockOrderTest {
  @RegisterExtension final Logs logs = new Logs();

  private final CriticalSection section = new CriticalSection("section");
  private final TMREWSync lock = new TMREWSync("table");

  private List<String> problemsOf(Runnable program) {
    try (Checks checks = Checks.start()) {
      program.run();
      List<String> problems = checks.takeProblems();
      Await.until("all are logged", () -> logs.warnings().size() >= problems.size());
      return problems;
    }
  }

  @ParameterizedTest
  @CsvSource({"write, -1, 1", "write, 100, 0", "read, -1, 1", "read, 100, 0"})
  void onlyAWaitWithoutLimitClosesARing(String side, long timeout, int rings) {
    List<String> problems =
        problemsOf(
            () -> {
              try (var held = lock.writeGuard()) {
                section.guard().close();
              }
              try (var held = section.guard()) {
                if (side.equals("write") && lock.tryBeginWrite(timeout)) {
                  lock.endWrite();
                } else if (lock.tryBeginRead(timeout)) {
                  lock.endRead();
                }
              }
            });
    assertThat(problems).hasSize(rings);
  }

  @Test
  void holdsThatHaveEndedOrThatNestMakeNoRing() {
    assertThat(
            problemsOf(
                () -> {
                  lock.writeGuard().close();
                  lock.readGuard().close();
                  section.guard().close();
                  try (var held = section.guard()) {
                    lock.writeGuard().close();
                  }
                }))
        .isEmpty();
    assertThat(
            problemsOf(
                () -> {
                  try (var write = lock.writeGuard();
                      var held = section.guard()) {
                    lock.readGuard().close();
                    lock.writeGuard().close();
                  }
                }))
        .isEmpty();
  }

  @Test
  void aLockMadeInASpanIsListedUnnamedWithItsPlaces() {
    problemsOf(
        () -> {
          TMREWSync fresh = new TMREWSync();
          assertThat(Inspector.snapshot().locks())
              .filteredOn(state -> state.name().equals(fresh.toString()))
              .singleElement()
              .satisfies(
                  state ->
                      assertThat(state.places()).singleElement().asString().contains("created"));
          fresh.free();
        });
  }

  @Test
  void onlyTheApplicationsOwnLocksCountAcrossSynchronize() {
    Map<String, String> map = new ConcurrentHashMap<>();
    Callable<String> call =
        () -> map.computeIfAbsent("key", key -> TThread.synchronizeGet(() -> ""));
    ExecutorService pool = Executors.newSingleThreadExecutor();
    // The map holds a monitor there, and the pool's worker a synchronizer.
    assertThat(problemsOf(() -> assertThat(pool.submit(call)).succeedsWithin(Await.PATIENCE)))
        .isEmpty();
    pool.shutdown();
  }

  @Test
  void aMonitorIsReportedOnceAndTheHeapIsNotSearchedAtEveryCall() {
    ReentrantLock jdk = new ReentrantLock();
    List<String> problems =
        problemsOf(
            () -> {
              for (int i = 1; i <= 3; i++) {
                if (i == 3) {
                  jdk.lock();
                }
                synchronized (this) {
                  TThread.synchronize(null, () -> {});
                }
              }
              jdk.unlock();
            });
    assertThat(problems).singleElement().asString().contains("the monitor of a", "entered in");
  }

  @Test
  void aSpanThatBeginsInsideAnotherForgetsNothing() {
    List<String> problems =
        problemsOf(
            () -> {
              try (var held = lock.writeGuard()) {
                section.guard().close();
              }
              Checks.start().close();
              try (var held = section.guard()) {
                lock.writeGuard().close();
              }
            });
    assertThat(problems).hasSize(1);
  }
}
