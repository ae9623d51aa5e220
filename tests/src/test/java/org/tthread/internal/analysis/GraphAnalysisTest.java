package org.tthread.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tthread.internal.analysis.Findings.Cycle;
import org.tthread.internal.analysis.Findings.LostHolder;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;
import org.tthread.internal.analysis.ThreadGraph.WaitMode;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;

/** The analysis on made-up graphs, without threads. */
class GraphAnalysisTest {
  private static final WaitMode PLAIN = new WaitMode(false, true, WakesFor.NOTHING);
  private static final long MAIN = 1;

  private static ThreadNode waits(
      long id, WaitKind kind, WaitMode mode, boolean any, Long... holders) {
    // A higher id has waited for less long.
    WaitInfo waitInfo =
        new WaitInfo(
            kind, "something", "holds it", List.of(holders), any, mode, 1_000_000 - id, null);
    return new ThreadNode(
        id, "t" + id, Thread.State.WAITING, id == MAIN, false, waitInfo, List.of());
  }

  private static ThreadNode locks(long id, Long... holders) {
    return waits(id, WaitKind.LOCK, PLAIN, false, holders);
  }

  private static ThreadNode is(long id, Thread.State state) {
    return new ThreadNode(id, "t" + id, state, false, false, null, List.of());
  }

  private static List<Cycle> cycles(ThreadNode... nodes) {
    return GraphAnalysis.of(ThreadGraph.of(List.of(nodes))).cycles();
  }

  private static long victim(ThreadNode... nodes) {
    return Iterables.getOnlyElement(cycles(nodes)).victim().id();
  }

  @Test
  void aCycleLeavesOutThoseWhoOnlyWaitBehindIt() {
    assertThat(cycles(locks(5, 4L), locks(4, 2L), locks(2, 3L), locks(3, 2L)))
        .singleElement()
        .satisfies(
            cycle ->
                assertThat(cycle.members()).extracting(ThreadNode::id).containsExactly(2L, 3L));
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
                    .toArray(ThreadNode[]::new)))
        .isEmpty();
  }

  @Test
  void aTimedWaitOpensACycle() {
    assertThat(
            cycles(
                locks(2, 3L),
                waits(3, WaitKind.LOCK, new WaitMode(true, true, WakesFor.NOTHING), false, 2L)))
        .isEmpty();
  }

  @Test
  void aRunningHolderFreesOnlyAWaitForAny() {
    assertThat(cycles(locks(2, 3L), waits(3, WaitKind.WORK, PLAIN, true, 2L, 9L))).isEmpty();
    assertThat(cycles(locks(2, 3L), waits(3, WaitKind.WORK, PLAIN, false, 2L, 9L))).hasSize(1);
  }

  @Test
  void aLockThatWasJustGrantedIsNoCycleButAThreadThatAwaitsItsOwnWorkIs() {
    assertThat(cycles(locks(2, 2L))).isEmpty();
    assertThat(cycles(waits(2, WaitKind.WORK, PLAIN, false, 2L))).hasSize(1);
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
  void whatAWaitServesDoesNotCloseACycle(WakesFor wakesFor, WaitKind kind, int expected) {
    assertThat(
            cycles(
                waits(MAIN, WaitKind.WORK, new WaitMode(false, true, wakesFor), false, 2L),
                waits(2, kind, PLAIN, false, MAIN)))
        .hasSize(expected);
  }

  @Test
  void theVictimIsAPendingCallElseTheLatestWorkerElseTheMainThread() {
    assertThat(
            victim(
                locks(MAIN, 3L), locks(3, 2L), waits(2, WaitKind.PENDING_CALL, PLAIN, false, MAIN)))
        .isEqualTo(2);
    assertThat(victim(locks(MAIN, 2L), locks(2, 3L), locks(3, MAIN))).isEqualTo(3);
    assertThat(victim(locks(MAIN, 2L), waits(2, WaitKind.RUNNING_CALL, PLAIN, false, MAIN)))
        .isEqualTo(MAIN);
  }

  @Test
  void aCycleOfWaitsThatCannotBeEndedHasNoVictim() {
    WaitMode fixed = new WaitMode(false, false, WakesFor.NOTHING);
    assertThat(
            cycles(
                waits(2, WaitKind.LOCK, fixed, false, 3L),
                waits(3, WaitKind.LOCK, fixed, false, 2L)))
        .singleElement()
        .extracting(Cycle::victim)
        .isNull();
  }

  @Test
  void anEndedHolderIsLostUnlessAnotherWillDo() {
    ThreadNode ended = is(9, Thread.State.TERMINATED);
    ThreadNode waiter = locks(2, 9L);
    ThreadGraph graph =
        ThreadGraph.of(
            List.of(
                waiter,
                waits(3, WaitKind.WORK, PLAIN, true, 9L, 8L),
                locks(4, 8L),
                is(8, Thread.State.RUNNABLE),
                ended));
    assertThat(GraphAnalysis.of(graph).lostHolders())
        .containsExactly(new LostHolder(waiter, ended));
  }

  @Test
  void aWaitForAnyIsLostOnceAllItsHoldersAre() {
    ThreadNode waiter = waits(2, WaitKind.WORK, PLAIN, true, 8L, 9L);
    ThreadNode exiting =
        new ThreadNode(8, "t8", Thread.State.WAITING, false, true, null, List.of());
    ThreadGraph graph = ThreadGraph.of(List.of(waiter, exiting, is(9, Thread.State.TERMINATED)));
    assertThat(GraphAnalysis.of(graph).lostHolders())
        .containsExactly(new LostHolder(waiter, exiting));
  }

  @Test
  void aCallerOfAnEndedThreadIsLeftToItsOwnProtocol() {
    ThreadNode caller = waits(2, WaitKind.PENDING_CALL, PLAIN, false, 9L);
    ThreadGraph graph = ThreadGraph.of(List.of(caller, is(9, Thread.State.TERMINATED)));
    assertThat(GraphAnalysis.of(graph).lostHolders()).isEmpty();
  }

  @Test
  void thousandsBehindOneCycleAreNotEachSearched() {
    Stream<ThreadNode> tail = LongStream.range(4, 100_000).mapToObj(id -> locks(id, id - 1));
    ThreadNode[] all =
        Stream.concat(tail, Stream.of(locks(2, 3L), locks(3, 2L))).toArray(ThreadNode[]::new);
    assertThat(victim(all)).isEqualTo(3);
  }

  @Test
  void aHolderThatWaitsForARunningThreadFreesAWaitForAny() {
    assertThat(cycles(locks(2, 3L), waits(3, WaitKind.WORK, PLAIN, true, 2L, 4L), locks(4, 8L, 9L)))
        .isEmpty();
  }

  @Test
  void aPendingMessageIsWithdrawnInPreferenceToALaterWait() {
    assertThat(victim(waits(2, WaitKind.PENDING_MESSAGE, PLAIN, false, 3L), locks(3, 2L)))
        .isEqualTo(2);
  }
}
