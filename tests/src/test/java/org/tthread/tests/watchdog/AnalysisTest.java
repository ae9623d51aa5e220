package org.tthread.tests.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tthread.internal.watchdog.Analysis;
import org.tthread.internal.watchdog.Findings.Cycle;
import org.tthread.internal.watchdog.Findings.LostHolder;
import org.tthread.internal.watchdog.Obstacle.Kind;
import org.tthread.internal.watchdog.Picture;
import org.tthread.internal.watchdog.Picture.Actor;
import org.tthread.internal.watchdog.Picture.Need;
import org.tthread.internal.watchdog.Picture.Serves;
import org.tthread.internal.watchdog.Picture.Terms;

/** The analysis on made-up pictures, without threads. */
class AnalysisTest {
  private static final Terms PLAIN = new Terms(false, true, Serves.NOTHING);
  private static final long MAIN = 1;

  private static Actor waits(long id, Kind kind, Terms terms, boolean any, Long... holders) {
    // A higher id has waited for less long.
    Need need =
        new Need(kind, "something", "holds it", List.of(holders), any, terms, 1_000_000 - id, null);
    return new Actor(id, "t" + id, Thread.State.WAITING, id == MAIN, false, need, List.of());
  }

  private static Actor locks(long id, Long... holders) {
    return waits(id, Kind.LOCK, PLAIN, false, holders);
  }

  private static Actor is(long id, Thread.State state) {
    return new Actor(id, "t" + id, state, false, false, null, List.of());
  }

  private static List<Cycle> cycles(Actor... actors) {
    return Analysis.of(Picture.of(List.of(actors))).cycles();
  }

  private static long victim(Actor... actors) {
    return Iterables.getOnlyElement(cycles(actors)).victim().id();
  }

  @Test
  void aCycleLeavesOutThoseWhoOnlyWaitBehindIt() {
    assertThat(cycles(locks(5, 4L), locks(4, 2L), locks(2, 3L), locks(3, 2L)))
        .singleElement()
        .satisfies(
            cycle -> assertThat(cycle.members()).extracting(Actor::id).containsExactly(2L, 3L));
  }

  @Test
  void separateCyclesAreEachFound() {
    assertThat(cycles(locks(2, 3L), locks(3, 2L), locks(4, 5L), locks(5, 4L))).hasSize(2);
  }

  @Test
  void aLongChainThatEndsInARunningThreadIsNoCycle() {
    assertThat(
            cycles(
                LongStream.range(2, 100_000)
                    .mapToObj(id -> locks(id, id + 1))
                    .toArray(Actor[]::new)))
        .isEmpty();
  }

  @Test
  void aTimedWaitOpensACycle() {
    assertThat(
            cycles(
                locks(2, 3L),
                waits(3, Kind.LOCK, new Terms(true, true, Serves.NOTHING), false, 2L)))
        .isEmpty();
  }

  @Test
  void aRunningHolderFreesOnlyAWaitForAny() {
    assertThat(cycles(locks(2, 3L), waits(3, Kind.WORK, PLAIN, true, 2L, 9L))).isEmpty();
    assertThat(cycles(locks(2, 3L), waits(3, Kind.WORK, PLAIN, false, 2L, 9L))).hasSize(1);
  }

  @Test
  void aLockThatWasJustGrantedIsNoCycleButAThreadThatAwaitsItsOwnWorkIs() {
    assertThat(cycles(locks(2, 2L))).isEmpty();
    assertThat(cycles(waits(2, Kind.WORK, PLAIN, false, 2L))).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "CALLS, PENDING_CALL, 0",
    "CALLS, PENDING_MESSAGE, 0",
    "CALLS, RUNNING_CALL, 1",
    "SENT_MESSAGES, PENDING_CALL, 1",
    "SENT_MESSAGES, PENDING_MESSAGE, 0",
    "NOTHING, PENDING_MESSAGE, 1"
  })
  void whatAWaitServesDoesNotCloseACycle(Serves serves, Kind kind, int expected) {
    assertThat(
            cycles(
                waits(MAIN, Kind.WORK, new Terms(false, true, serves), false, 2L),
                waits(2, kind, PLAIN, false, MAIN)))
        .hasSize(expected);
  }

  @Test
  void theVictimIsAPendingCallElseTheLatestWorkerElseTheMainThread() {
    assertThat(
            victim(locks(MAIN, 3L), locks(3, 2L), waits(2, Kind.PENDING_CALL, PLAIN, false, MAIN)))
        .isEqualTo(2);
    assertThat(victim(locks(MAIN, 2L), locks(2, 3L), locks(3, MAIN))).isEqualTo(3);
    assertThat(victim(locks(MAIN, 2L), waits(2, Kind.RUNNING_CALL, PLAIN, false, MAIN)))
        .isEqualTo(MAIN);
  }

  @Test
  void aCycleOfWaitsThatCannotBeEndedHasNoVictim() {
    Terms fixed = new Terms(false, false, Serves.NOTHING);
    assertThat(cycles(waits(2, Kind.LOCK, fixed, false, 3L), waits(3, Kind.LOCK, fixed, false, 2L)))
        .singleElement()
        .extracting(Cycle::victim)
        .isNull();
  }

  @Test
  void anEndedHolderIsLostUnlessAnotherWillDo() {
    Actor ended = is(9, Thread.State.TERMINATED);
    Actor waiter = locks(2, 9L);
    Picture picture =
        Picture.of(
            List.of(
                waiter,
                waits(3, Kind.WORK, PLAIN, true, 9L, 8L),
                locks(4, 8L),
                is(8, Thread.State.RUNNABLE),
                ended));
    assertThat(Analysis.of(picture).lostHolders()).containsExactly(new LostHolder(waiter, ended));
  }

  @Test
  void aWaitForAnyIsLostOnceAllItsHoldersAre() {
    Actor waiter = waits(2, Kind.WORK, PLAIN, true, 8L, 9L);
    Actor exiting = new Actor(8, "t8", Thread.State.WAITING, false, true, null, List.of());
    Picture picture = Picture.of(List.of(waiter, exiting, is(9, Thread.State.TERMINATED)));
    assertThat(Analysis.of(picture).lostHolders()).containsExactly(new LostHolder(waiter, exiting));
  }

  @Test
  void aCallerOfAnEndedThreadIsLeftToItsOwnProtocol() {
    Actor caller = waits(2, Kind.PENDING_CALL, PLAIN, false, 9L);
    Picture picture = Picture.of(List.of(caller, is(9, Thread.State.TERMINATED)));
    assertThat(Analysis.of(picture).lostHolders()).isEmpty();
  }

  @Test
  void thousandsBehindOneCycleAreNotEachSearched() {
    Stream<Actor> tail = LongStream.range(4, 100_000).mapToObj(id -> locks(id, id - 1));
    Actor[] all = Stream.concat(tail, Stream.of(locks(2, 3L), locks(3, 2L))).toArray(Actor[]::new);
    assertThat(victim(all)).isEqualTo(3);
  }

  @Test
  void aHolderThatWaitsForARunningThreadFreesAWaitForAny() {
    assertThat(cycles(locks(2, 3L), waits(3, Kind.WORK, PLAIN, true, 2L, 4L), locks(4, 8L, 9L)))
        .isEmpty();
  }

  @Test
  void aPendingMessageIsWithdrawnInPreferenceToALaterWait() {
    assertThat(victim(waits(2, Kind.PENDING_MESSAGE, PLAIN, false, 3L), locks(3, 2L))).isEqualTo(2);
  }
}
