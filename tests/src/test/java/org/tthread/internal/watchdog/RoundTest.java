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
import org.tthread.internal.watchdog.Obstacle.Kind;
import org.tthread.internal.watchdog.Picture.Serves;
import org.tthread.internal.watchdog.Picture.Terms;
import org.tthread.tests.kernel.Contention;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;

/** When a round is made, and what it does. */
class RoundTest extends Stalls {
  private static List<Throwable> verdicts(List<Stall> stalls) {
    return stalls.stream()
        .map(stall -> catchThrowable(stall::checkVerdict))
        .filter(Objects::nonNull)
        .toList();
  }

  @Test
  void aWaitForASignalIsWatchedOnlyOnTheLoop() {
    assertThat(stall(Kind.SIGNAL, PLAIN)).isIn(StallList.IDLE.toList());
    assertThat(stall(Kind.WORK, PLAIN)).isIn(StallList.WATCHED.toList());
    Main.onEdt(
        () ->
            assertThat(stallHere(new Thing(Kind.SIGNAL), PLAIN)).isIn(StallList.WATCHED.toList()));
  }

  @Test
  void aWaiterIsWokenAndNudgedOnceIfItsObstacleHasChanged() {
    Stall stall = stall(Kind.LOCK, PLAIN);
    round();
    assertThat(stall.takeNudge()).isFalse();
    ((Thing) stall.obstacle).changed = true;
    round();
    Await.until("it wakes", () -> wakeUps.get() > 0);
    assertThat(stall.takeNudge()).isTrue();
    assertThat(stall.takeNudge()).isFalse();
  }

  @Test
  void aCycleHasOneVictimOnceItHasLastedHoweverManyRoundsSeeIt() {
    Deadlocks.setDelay(Duration.ofDays(1));
    List<Stall> cycle = cycle();
    round();
    assertThat(verdicts(cycle)).isEmpty();
    Deadlocks.setDelay(Duration.ofMillis(500));
    round();
    round();
    assertThat(verdicts(cycle))
        .singleElement()
        .satisfies(
            verdict ->
                assertThat(verdict.getSuppressed()[0].getStackTrace())
                    .anyMatch(frame -> frame.getMethodName().equals("doze")));
    assertThat(StallList.WATCHED.toList()).contains(cycle.get(0)).doesNotContain(cycle.get(1));
    awaitLog();
    assertThat(logs.errors()).hasSize(1);
  }

  @Test
  void anEndedHolderIsReportedOnceAndEndsOnlyTheWaitsThatMayBeEnded() {
    Thread ended = threads.start("ended", () -> {});
    threads.join(ended);
    Stall timed = stall(Kind.LOCK, new Terms(true, true, Serves.NOTHING));
    holdUp(timed, ended);
    Stall untimed = stall(Kind.LOCK, PLAIN);
    holdUp(untimed, ended);
    Deadlocks.setLogOnly(true);
    round();
    assertThat(verdicts(List.of(timed, untimed))).isEmpty();
    Deadlocks.setLogOnly(false);
    round();
    assertThat(verdicts(List.of(timed))).isEmpty();
    assertThat(verdicts(List.of(untimed))).hasSize(1);
    awaitLog();
    assertThat(logs.errors()).hasSize(2).allMatch(error -> error.endsWith("releasing it\n"));
  }

  /** Whether the stall, in a new stretch just after a round, makes another at once. */
  private static boolean patrolsAtOnce(Stall stall, Terms terms) {
    stall.pause();
    stall.resume(terms);
    round();
    return stall.keepWatch() == 0;
  }

  @Test
  void onlyAWaitThatServesMakesARoundAheadOfTimeAndNotInEveryStretch() {
    // A round falls due by itself if the test loses its processor, but not in every attempt.
    Stall plain = stall(Kind.LOCK, PLAIN);
    Await.until("a plain wait does not", () -> !patrolsAtOnce(plain, PLAIN));
    Terms serving = new Terms(false, true, Serves.CALLS);
    Stall server = stall(Kind.LOCK, serving);
    Thing lock = new Thing(Kind.LOCK);
    IntStream.range(0, 200).forEach(i -> stallHere(lock, PLAIN)); // For a rest that one can see.
    assertThat(patrolsAtOnce(server, serving)).isTrue();
    Await.until("it rests", () -> !patrolsAtOnce(server, serving));
    TThread.sleep(Duration.ofNanos(Watchdog.restNanos()));
    assertThat(patrolsAtOnce(server, serving)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"500, 200", "2000, 400", "25000, 500"})
  void roundsGrowRarerWithTheCrowd(int crowd, long restMs) {
    Thing lock = new Thing(Kind.WORK);
    IntStream.range(0, crowd).forEach(i -> stallHere(lock, PLAIN));
    round();
    assertThat(Watchdog.restNanos() / 1_000_000).isBetween(restMs, restMs + 10);
  }

  @ParameterizedTest
  @EnumSource
  void theLoopIsDoubtedForACallThatWaitsForIt(Kind kind) {
    Deadlocks.setFreezeDelay(Duration.ofNanos(1));
    Stall stall = stall(kind, PLAIN);
    holdUp(stall, Thread.currentThread());
    assertThat(stall.concernsLoop()).isFalse();
    Main.onEdt(() -> holdUp(stall, Thread.currentThread()));
    round();
    assertThat(Watchdog.doubtsLoop())
        .isEqualTo(
            Set.of(Kind.PENDING_CALL, Kind.PENDING_MESSAGE, Kind.RUNNING_CALL).contains(kind));
    Deadlocks.setFreezeDelay(Duration.ofDays(365_000));
    round();
    assertThat(Watchdog.doubtsLoop()).isFalse();
  }

  @Test
  void aCrowdBehindOneHolderWarnsTenTimesAtMostAndSilencesNobodyElse() {
    Stall other = stall(Kind.LOCK, PLAIN);
    holdUp(other, stall(Kind.SIGNAL, PLAIN).thread);
    List<Stall> all = new ArrayList<>(List.of(other));
    for (int i = 0; i < 30; i++) {
      all.add(stall(Kind.LOCK, PLAIN));
      holdUp(all.get(all.size() - 1), Thread.currentThread());
    }
    Deadlocks.setWarningDelay(Duration.ofMillis(500));
    Await.until(
        "each has had its turn",
        () -> {
          round();
          return all.stream().allMatch(stall -> stall.warned);
        });
    awaitLog();
    assertThat(logs.warnings())
        .hasSizeBetween(2, 11)
        .anyMatch(warning -> warning.contains("held up by thread \"sleeper\""));
  }

  @Test
  void theListChangesOnlyUnderItsLatch() {
    Stall stall = stall(Kind.LOCK, PLAIN);
    Contention.assertHeldBack(threads, StallList.WATCHED, stall::pause);
    Contention.assertHeldBack(threads, StallList.WATCHED, () -> stall.resume(PLAIN));
    Contention.assertHeldBack(threads, StallList.WATCHED, StallList.WATCHED::toList);
  }
}
