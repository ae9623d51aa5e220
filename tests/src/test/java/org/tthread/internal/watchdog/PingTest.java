package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.EventQueue;
import java.awt.Toolkit;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.internal.analysis.FreezeReport.Evidence;
import org.tthread.internal.analysis.ProgramCode;
import org.tthread.internal.analysis.Sample;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.ManualLoop;
import org.tthread.tests.support.Threads;

/** How a loop that does not answer is noticed, timed and followed. */
class PingTest extends LongWaitFixture {
  private final FreezeDetector freezes = Watchdog.get().freezes;

  @BeforeEach
  @AfterEach
  void awaitCalm() {
    Await.until(
        "the loop is idle and nobody watches it",
        () -> freezes.ping() == null && !Threads.isAnyNamed("TThread freeze"));
    awaitLog();
  }

  /** Runs the test while the loop is held up. */
  private void frozen(Runnable test) {
    Main.onEdt(() -> threads.run(test::run));
  }

  private List<String> logged(String text) {
    return logs.warnings().stream().filter(line -> line.contains(text)).toList();
  }

  @Test
  void allWhoAskShareOneSilenceWhichEndsAsTheLoopAnswers() {
    long start = System.nanoTime();
    AtomicReference<Ping> ping = new AtomicReference<>();
    frozen(
        () -> {
          ping.set(freezes.ping());
          assertThat(freezes.ping()).isSameAs(ping.get());
          assertThat(ping.get().isAnswered() || freezes.isReported()).isFalse();
          assertThat(ping.get().nanos()).isBetween(1L, System.nanoTime() - start);
        });
    Main.onEdt(() -> {});
    assertThat(ping.get().isAnswered()).isTrue();
    long length = ping.get().nanos();
    assertThat(length).isBetween(1L, System.nanoTime() - start);
    ping.get().run();
    assertThat(ping.get().nanos()).isEqualTo(length);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aQuestionThatWasDiscardedIsAskedAgainOrDroppedOnceTheLoopIsIdle(boolean again) {
    AtomicReference<Ping> ping = new AtomicReference<>();
    Main.onEdt(
        () -> {
          ping.set(freezes.ping());
          EventQueue queue = Toolkit.getDefaultToolkit().getSystemEventQueue();
          while (queue.peekEvent() != null) {
            queue.getNextEvent();
          }
          if (again) {
            freezes.ping();
          }
        });
    Main.onEdt(() -> assertThat(ping.get().isAnswered()).isEqualTo(again));
    awaitCalm();
    assertThat(ping.get().isAnswered()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"200, 50", "60000, 250"})
  void waitersAskFourTimesALimitAndAtLeastFourTimesASecond(long limitMs, long periodMs) {
    Deadlocks.setFreezeDelay(Duration.ofMillis(limitMs));
    long before = System.nanoTime();
    freezes.pingForWaiter();
    assertThat(freezes.isPingDue(before + periodMs * 1_000_000 - 1)).isFalse();
    assertThat(freezes.isPingDue(System.nanoTime() + periodMs * 1_000_000)).isTrue();
  }

  @Test
  void aWaiterHasAFreezeReportedAtTheLimitAndIsThenSparedItsOwnWarning() {
    frozen(
        () -> {
          Deadlocks.setFreezeDelay(Duration.ofDays(1));
          freezes.pingForWaiter();
          assertThat(freezes.isReported()).isFalse();
          Deadlocks.setFreezeDelay(Duration.ofMillis(10));
          TThread.sleep(10);
          freezes.pingForWaiter();
          assertThat(freezes.isReported()).isTrue();
          Await.until("it is reported", () -> !logged("has not answered").isEmpty());
          blocked(longWait(WaitKind.PENDING_CALL, PLAIN), EventLoopThread.find());
          Deadlocks.setWarningDelay(Duration.ZERO);
          check();
        });
    awaitCalm();
    assertThat(logged("has waited")).isEmpty();
    assertThat(logged("answers again")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWatchLooksAFewTimesASecondWhetherOrNotTheLoopAnswers(boolean busy) {
    AtomicInteger looks = new AtomicInteger();
    Runnable test =
        () -> {
          long start = System.nanoTime();
          Runnable stop =
              Watchdog.get()
                  .freezes
                  .startWatch(() -> 100 * SECOND + looks.incrementAndGet(), null, true);
          Await.until("it has looked twice", () -> looks.get() >= 5);
          stop.run();
          assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(SECOND / 4);
        };
    if (busy) {
      frozen(test);
    } else {
      test.run();
    }
  }

  @Test
  void anExaminationIsVoidIfTheLoopAnswersBeforeItsPictureAndShortIfAfter() {
    Evidence evidence = new Evidence("is silent", null, List.of(), ProgramCode.UNKNOWN);
    frozen(
        () -> {
          assertThat(FreezeSampler.ofFrozen(freezes::readThreads, evidence, () -> null)).isNull();
          AtomicInteger asked = new AtomicInteger();
          Supplier<Sample> sampler =
              () -> asked.incrementAndGet() < 3 ? FreezeSampler.sampleLoop() : null;
          assertThat(FreezeSampler.ofFrozen(freezes::readThreads, evidence, sampler).summary())
              .contains("is silent");
          assertThat(asked).hasValue(3);
        });
  }

  @Test
  void aLoopThatTakesNoTasksIsNotFrozen() {
    threads.run(
        () -> {
          try (ManualLoop loop = new ManualLoop().install()) {
            loop.refusal = new IllegalStateException("shut down");
            assertThat(freezes.ping().isAnswered()).isTrue();
          }
        });
  }

  @Test
  void anotherToolkitsLoopIsAskedOnceAndIsSilentUntilItAnswers() {
    threads.run(
        () -> {
          try (ManualLoop loop = new ManualLoop().install()) {
            Ping ping = freezes.ping();
            assertThat(freezes.ping()).isSameAs(ping);
            assertThat(ping.isAnswered()).isFalse();
            loop.runOne();
            assertThat(ping.isAnswered()).isTrue();
            assertThat(loop.tasks).isEmpty();
          }
        });
  }

  @Test
  void aSuspicionIsReportedOnlyOnceTheLimitHasBeenWitnessed() {
    Deadlocks.setFreezeDelay(Duration.ofMillis(400));
    frozen(
        () -> {
          long start = System.nanoTime();
          freezes.suspect(start);
          Await.until("it is reported", () -> !logged("has not answered").isEmpty());
          assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(400_000_000);
        });
  }

  @Test
  void aWatchThatFailsSaysSoOnceAndRests() {
    Runnable stop =
        Watchdog.get()
            .freezes
            .startWatch(
                () -> {
                  throw new IllegalStateException("no limit");
                },
                null,
                true);
    Await.until("it is logged", () -> !logs.errors().isEmpty());
    stop.run();
    awaitCalm();
    assertThat(logs.errors()).singleElement().asString().contains("Could not examine", "no limit");
  }
}
