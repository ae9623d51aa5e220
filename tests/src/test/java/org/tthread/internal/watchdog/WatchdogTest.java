package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.internal.analysis.ThreadGraph.WaitMode;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Contention;
import org.tthread.tests.support.Main;

/** When a round is made, and what it does. */
class WatchdogTest extends LongWaitFixture {
  private static List<Throwable> verdicts(List<LongWait> longWaits) {
    return longWaits.stream()
        .map(longWait -> catchThrowable(longWait::throwIfDeadlocked))
        .filter(Objects::nonNull)
        .toList();
  }

  @Test
  void aWaitForASignalIsWatchedOnlyOnTheLoop() {
    assertThat(longWait(WaitKind.SIGNAL, PLAIN)).isIn(Watchdog.get().unwatched.toList());
    assertThat(longWait(WaitKind.WORK, PLAIN)).isIn(Watchdog.get().watched.toList());
    Main.onEdt(
        () ->
            assertThat(longWaitHere(new Thing(WaitKind.SIGNAL), PLAIN))
                .isIn(Watchdog.get().watched.toList()));
  }

  @Test
  void aWaiterIsWokenAndNudgedOnceIfItsObstacleHasChanged() {
    LongWait longWait = longWait(WaitKind.LOCK, PLAIN);
    check();
    assertThat(longWait.takeRecheckRequest()).isFalse();
    ((Thing) longWait.blocker).changed = true;
    check();
    Await.until("it wakes", () -> wakeUps.get() > 0);
    assertThat(longWait.takeRecheckRequest()).isTrue();
    assertThat(longWait.takeRecheckRequest()).isFalse();
  }

  @Test
  void aCycleHasOneVictimOnceItHasLastedHoweverManyRoundsSeeIt() {
    Deadlocks.setDelay(Duration.ofDays(1));
    List<LongWait> cycle = cycle();
    check();
    assertThat(verdicts(cycle)).isEmpty();
    Deadlocks.setDelay(Duration.ofMillis(500));
    check();
    check();
    assertThat(verdicts(cycle))
        .singleElement()
        .satisfies(
            deadlock ->
                assertThat(deadlock.getSuppressed()[0].getStackTrace())
                    .anyMatch(frame -> frame.getMethodName().equals("doze")));
    assertThat(Watchdog.get().watched.toList()).contains(cycle.get(0)).doesNotContain(cycle.get(1));
    awaitLog();
    assertThat(logs.errors()).hasSize(1);
  }

  @Test
  void anEndedHolderIsReportedOnceAndEndsOnlyTheWaitsThatMayBeEnded() {
    Thread ended = threads.start("ended", () -> {});
    threads.join(ended);
    LongWait timed = longWait(WaitKind.LOCK, new WaitMode(true, true, WakesFor.NOTHING));
    blocked(timed, ended);
    LongWait untimed = longWait(WaitKind.LOCK, PLAIN);
    blocked(untimed, ended);
    Deadlocks.setLogOnly(true);
    check();
    assertThat(verdicts(List.of(timed, untimed))).isEmpty();
    Deadlocks.setLogOnly(false);
    check();
    assertThat(verdicts(List.of(timed))).isEmpty();
    assertThat(verdicts(List.of(untimed))).hasSize(1);
    awaitLog();
    assertThat(logs.errors()).hasSize(2).allMatch(error -> error.endsWith("releasing it\n"));
  }

  /** Whether the long wait, in a new version just after a round, makes another at once. */
  private static boolean checksAtOnce(LongWait longWait, WaitMode mode) {
    longWait.pause();
    longWait.resume(mode);
    check();
    return Watchdog.get().keepWatch(longWait) == 0;
  }

  @Test
  void onlyAWaitThatServesMakesARoundAheadOfTimeAndNotInEveryStretch() {
    // A round falls due by itself if the test loses its processor, but not in every attempt.
    LongWait plain = longWait(WaitKind.LOCK, PLAIN);
    Await.until("a plain wait does not", () -> !checksAtOnce(plain, PLAIN));
    WaitMode serving = new WaitMode(false, true, WakesFor.CALLS);
    LongWait server = longWait(WaitKind.LOCK, serving);
    Thing lock = new Thing(WaitKind.LOCK);
    IntStream.range(0, 200).forEach(i -> longWaitHere(lock, PLAIN)); // For a rest that one can see.
    assertThat(checksAtOnce(server, serving)).isTrue();
    Await.until("it rests", () -> !checksAtOnce(server, serving));
    TThread.sleep(Duration.ofNanos(Watchdog.get().restNanos));
    assertThat(checksAtOnce(server, serving)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"500, 200", "2000, 400", "25000, 500"})
  void roundsGrowRarerWithTheCrowd(int crowd, long restMs) {
    Thing lock = new Thing(WaitKind.WORK);
    IntStream.range(0, crowd).forEach(i -> longWaitHere(lock, PLAIN));
    check();
    assertThat(Watchdog.get().restNanos / 1_000_000).isBetween(restMs, restMs + 10);
  }

  @ParameterizedTest
  @EnumSource
  void theLoopIsDoubtedForACallThatWaitsForIt(WaitKind kind) {
    Deadlocks.setFreezeDelay(Duration.ofNanos(1));
    LongWait longWait = longWait(kind, PLAIN);
    blocked(longWait, Thread.currentThread());
    assertThat(longWait.concernsLoop()).isFalse();
    Main.onEdt(() -> blocked(longWait, Thread.currentThread()));
    assertThat(check())
        .isEqualTo(
            Set.of(WaitKind.PENDING_CALL, WaitKind.PENDING_MESSAGE, WaitKind.RUNNING_CALL)
                .contains(kind));
    Deadlocks.setFreezeDelay(Duration.ofDays(365_000));
    assertThat(check()).isFalse();
  }

  @Test
  void aCrowdBehindOneHolderWarnsTenTimesAtMostAndSilencesNobodyElse() {
    LongWait other = longWait(WaitKind.LOCK, PLAIN);
    blocked(other, longWait(WaitKind.SIGNAL, PLAIN).thread);
    List<LongWait> all = new ArrayList<>(List.of(other));
    for (int i = 0; i < 30; i++) {
      all.add(longWait(WaitKind.LOCK, PLAIN));
      blocked(all.get(all.size() - 1), Thread.currentThread());
    }
    Deadlocks.setWarningDelay(Duration.ofMillis(500));
    Await.until(
        "each has had its turn",
        () -> {
          check();
          return all.stream().allMatch(longWait -> longWait.warned);
        });
    awaitLog();
    assertThat(logs.warnings())
        .hasSizeBetween(2, 11)
        .anyMatch(warning -> warning.contains("held up by thread \"sleeper\""));
  }

  @Test
  void theListChangesOnlyUnderItsLatch() {
    LongWait longWait = longWait(WaitKind.LOCK, PLAIN);
    Contention.assertHeldBack(threads, Watchdog.get().watched, longWait::pause);
    Contention.assertHeldBack(threads, Watchdog.get().watched, () -> longWait.resume(PLAIN));
    Contention.assertHeldBack(threads, Watchdog.get().watched, Watchdog.get().watched::toList);
  }
}
