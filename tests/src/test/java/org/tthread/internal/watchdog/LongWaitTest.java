package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.kernel.Event;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

class LongWaitTest extends DetectorFixture {
  @Test
  void theWarningNamesTheHolderAndTheWaitGoesOn() throws Throwable {
    Deadlocks.setWarningDelay(Duration.ofMillis(5));
    in(first)
        .around(
            () -> {
              threads.startBlocked("waiter", () -> in(first).around(() -> {}));
              assertThat(awaitWarning("waiter"))
                  .contains(
                      "for " + first,
                      "held up by thread \"" + Thread.currentThread().getName(),
                      "theWarningNamesTheHolderAndTheWaitGoesOn(");
            });
    assertNoAlarm();
  }

  @Test
  void theWarningSaysThatNobodyDrains() {
    Deadlocks.setWarningDelay(Duration.ofMillis(5));
    Main.CONSOLE.run(
        () -> {
          Thread caller = threads.startBlocked("caller", () -> TThread.synchronize(null, () -> {}));
          assertThat(awaitWarning("caller")).contains("Nobody drains", "checkSynchronize");
          assertThat(Classes.checkSynchronize()).isTrue();
          threads.join(caller);
        });
  }

  @Test
  void theWarningNamesTheInitializerThatSynchronizes() {
    assertInitializerIsNamed(Synchronizes.class, Synchronizes::new);
  }

  @Test
  void theWarningNamesTheInitializerThatWaitsForAThread() {
    assertInitializerIsNamed(WaitsForThread.class, WaitsForThread::new);
  }

  private void assertInitializerIsNamed(Class<?> type, Task initialize) {
    Deadlocks.setWarningDelay(Duration.ofMillis(5));
    WARNED.reset();
    try {
      threads.start("loader", initialize);
      assertThat(awaitWarning("loader")).contains("static initializer of " + type.getName());
    } finally {
      WARNED.set();
    }
    assertNoAlarm();
  }

  /** Stands in for the wait for the class, which would never end. */
  private static final Event WARNED = new Event(true, false);

  private static final class Synchronizes {
    static {
      TThread.synchronize(null, WARNED::waitFor);
    }
  }

  private static final class WaitsForThread {
    static {
      TThread thread = TThread.createAnonymousThread(WARNED::waitFor);
      thread.start();
      thread.waitFor();
    }
  }

  private String awaitWarning(String thread) {
    Await.until("a warning", () -> !logs.warnings().isEmpty());
    assertThat(logs.warnings()).singleElement().asString().startsWith("thread \"" + thread);
    return logs.warnings().get(0);
  }

  @Test
  void theOwnerOfASectionHasEnded() {
    assertAbandoned(first::enter, first::enter);
  }

  @Test
  void aWriterHasEnded() {
    assertAbandoned(shared::beginWrite, shared::beginRead);
  }

  @Test
  void aReaderHasEnded() {
    assertAbandoned(shared::beginRead, shared::beginWrite);
    assertThat(shared.tryBeginRead(0)).isTrue();
    shared.endRead();
  }

  private void assertAbandoned(Task take, Task want) {
    threads.join(threads.start("careless", take));
    for (int i = 0; i < 3; i++) {
      threads.start("waiter", () -> noting(want));
    }
    threads.joinAll();
    assertThat(thrown)
        .hasSize(3)
        .allSatisfy(e -> assertThat(e).hasMessageContaining("thread \"careless\" has ended"));
    Await.until("it is logged", () -> !logs.errors().isEmpty());
    assertThat(logs.errors()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEndedOwnerIsOnlyLoggedForAWaitThatMayNotBeEnded(boolean logOnly) {
    Deadlocks.setLogOnly(logOnly);
    threads.run(first::enter);
    Thread waiter =
        threads.start(
            "waiter",
            () ->
                assertThatThrownBy(
                        () -> {
                          if (logOnly) {
                            first.asLock().lockInterruptibly();
                          } else {
                            first.asLock().tryLock(1, TimeUnit.DAYS);
                          }
                        })
                    .isInstanceOf(InterruptedException.class));
    Await.until("it is logged", () -> !logs.errors().isEmpty());
    waiter.interrupt();
    threads.joinAll();
    assertThat(logs.errors()).singleElement().asString().contains("has ended without releasing it");
  }

  @Test
  void aLongWaitForWorkOrForASignalIsNoCauseToWarn() {
    Deadlocks.setWarningDelay(Duration.ZERO);
    Worker slow = Worker.started(self -> TThread.sleep(SEVERAL_LOOKS_MS));
    slow.waitFor();
    Main.onEdt(() -> new Event(true, false).waitFor(SEVERAL_LOOKS_MS));
    Await.until("the log is written", () -> !Threads.isAnyNamed("TThread report"));
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void watchingStartsNoThread() throws Throwable {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    in(first)
        .around(
            () -> {
              Thread waiter = threads.startBlocked("waiter", () -> in(first).around(() -> {}));
              Thread.sleep(SEVERAL_LOOKS_MS);
              assertThat(Thread.getAllStackTraces().keySet())
                  .filteredOn(thread -> !before.contains(thread))
                  .containsExactly(waiter);
            });
  }

  @Test
  void aLongWaitIsAFlightRecorderEvent(@TempDir Path folder) throws Throwable {
    Path file = folder.resolve("waits.jfr");
    try (Recording recording = new Recording()) {
      recording.enable("org.tthread.LongWait");
      recording.start();
      Deadlocks.setWarningDelay(Duration.ofMillis(5));
      in(first)
          .around(
              () -> {
                threads.start("waiter", () -> in(first).around(() -> {}));
                awaitWarning("waiter");
              });
      threads.joinAll();
      recording.dump(file);
    }
    assertThat(RecordingFile.readAllEvents(file))
        .singleElement()
        .satisfies(
            event -> {
              assertThat(event.getString("waitedFor")).isEqualTo(first.toString());
              assertThat(event.getString("heldUpBy")).contains(Thread.currentThread().getName());
              assertThat(event.getThread().getJavaName()).isEqualTo("waiter");
            });
  }
}
