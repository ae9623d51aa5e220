package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.EventQueue;
import java.awt.Toolkit;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.internal.threads.LoopThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.ManualLoop;
import org.tthread.tests.support.Threads;

/** How a loop that does not answer is noticed, timed and followed. */
class SilenceTest extends Stalls {
  @BeforeEach
  @AfterEach
  void awaitCalm() {
    Await.until(
        "the loop is idle and nobody watches it",
        () -> Silence.ask() == null && !Threads.isAnyNamed("TThread freeze"));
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
    AtomicReference<Silence> silence = new AtomicReference<>();
    frozen(
        () -> {
          silence.set(Silence.ask());
          assertThat(Silence.ask()).isSameAs(silence.get());
          assertThat(silence.get().isOver() || Silence.isExplained()).isFalse();
          assertThat(silence.get().nanos()).isBetween(1L, System.nanoTime() - start);
        });
    Main.onEdt(() -> {});
    assertThat(silence.get().isOver()).isTrue();
    long length = silence.get().nanos();
    assertThat(length).isBetween(1L, System.nanoTime() - start);
    silence.get().run();
    assertThat(silence.get().nanos()).isEqualTo(length);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aQuestionThatWasDiscardedIsAskedAgainOrDroppedOnceTheLoopIsIdle(boolean again) {
    AtomicReference<Silence> silence = new AtomicReference<>();
    Main.onEdt(
        () -> {
          silence.set(Silence.ask());
          EventQueue queue = Toolkit.getDefaultToolkit().getSystemEventQueue();
          while (queue.peekEvent() != null) {
            queue.getNextEvent();
          }
          if (again) {
            Silence.ask();
          }
        });
    Main.onEdt(() -> assertThat(silence.get().isOver()).isEqualTo(again));
    awaitCalm();
    assertThat(silence.get().isOver()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"200, 50", "60000, 250"})
  void waitersAskFourTimesALimitAndAtLeastFourTimesASecond(long limitMs, long periodMs) {
    Deadlocks.setFreezeDelay(Duration.ofMillis(limitMs));
    long before = System.nanoTime();
    Silence.listen();
    assertThat(Silence.isDue(before + periodMs * 1_000_000 - 1)).isFalse();
    assertThat(Silence.isDue(System.nanoTime() + periodMs * 1_000_000)).isTrue();
  }

  @Test
  void aWaiterHasAFreezeReportedAtTheLimitAndIsThenSparedItsOwnWarning() {
    frozen(
        () -> {
          Deadlocks.setFreezeDelay(Duration.ofDays(1));
          Silence.listen();
          assertThat(Silence.isExplained()).isFalse();
          Deadlocks.setFreezeDelay(Duration.ofMillis(10));
          TThread.sleep(10);
          Silence.listen();
          assertThat(Silence.isExplained()).isTrue();
          Await.until("it is reported", () -> !logged("has not answered").isEmpty());
          holdUp(stall(Obstacle.Kind.PENDING_CALL, PLAIN), LoopThread.find());
          Deadlocks.setWarningDelay(Duration.ZERO);
          round();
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
          Runnable stop = FreezeWatch.start(() -> 100 * SECOND + looks.incrementAndGet(), null);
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
    frozen(
        () -> {
          assertThat(Examination.ofSilentLoop(SECOND, () -> false)).isNull();
          AtomicInteger asked = new AtomicInteger();
          assertThat(Examination.ofSilentLoop(SECOND, () -> asked.incrementAndGet() < 3).summary())
              .contains("has not answered for 1000 ms");
          assertThat(asked).hasValue(3);
        });
  }

  @Test
  void aLoopThatTakesNoTasksIsNotFrozen() {
    threads.run(
        () -> {
          try (ManualLoop loop = new ManualLoop().install()) {
            loop.refusal = new IllegalStateException("shut down");
            assertThat(Silence.ask().isOver()).isTrue();
          }
        });
  }

  @Test
  void anotherToolkitsLoopIsAskedOnceAndIsSilentUntilItAnswers() {
    threads.run(
        () -> {
          try (ManualLoop loop = new ManualLoop().install()) {
            Silence silence = Silence.ask();
            assertThat(Silence.ask()).isSameAs(silence);
            assertThat(silence.isOver()).isFalse();
            loop.runOne();
            assertThat(silence.isOver()).isTrue();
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
          Silence.suspect(start, new Stopwatch(start));
          Await.until("it is reported", () -> !logged("has not answered").isEmpty());
          assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(400_000_000);
        });
  }

  @Test
  void aWatchThatFailsSaysSoOnceAndRests() {
    Runnable stop =
        FreezeWatch.start(
            () -> {
              throw new IllegalStateException("no limit");
            },
            null);
    Await.until("it is logged", () -> !logs.errors().isEmpty());
    stop.run();
    awaitCalm();
    assertThat(logs.errors()).singleElement().asString().contains("Could not examine", "no limit");
  }
}
