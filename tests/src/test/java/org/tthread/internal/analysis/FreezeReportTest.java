package org.tthread.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;

/** The analysis of a freeze and its wording, on made-up graphs. */
class FreezeReportTest extends ThreadGraphs {
  @Test
  void theChainIsFollowedAndSlowWorkIsNoDeadlock() {
    FreezeReport report =
        report(
            locks(MAIN, 2, "app.A.click"),
            locks(2, 3, "app.A.save"),
            runs(3, "app.A.pack"),
            runs(4, "app.A.other"));
    assertThat(report.summary()).contains("waits for lock 2", "t2", "app.A.click(A.java:7)");
    assertThat(report.toString())
        .containsSubsequence("app.A.save", "is computing in app.A.pack")
        .doesNotContain("Deadlock", "app.A.other");
  }

  @Test
  void aCycleIsADeadlockIfItHoldsUpTheMainThreadForEver() {
    ThreadNode second = locks(2, 3, "app.A.two");
    ThreadNode third = locks(3, 2, "app.A.three");
    assertThat(report(locks(MAIN, 2, "app.A.click"), second, third).toString())
        .contains("Deadlock:");
    assertThat(report(runs(MAIN, "app.A.click"), second, third).isDeadlock()).isFalse();
    assertThat(
            report(
                    node(MAIN, Thread.State.TIMED_WAITING, lockOf(2, true), "app.A.click"),
                    second,
                    third)
                .isDeadlock())
        .isFalse();
  }

  @Test
  void anOwnerlessWaitShowsTheLikelyOthersInOrder() {
    FreezeReport report =
        report(
            waits(MAIN, LATCH, "app.A.click"),
            waits(2, "java.util.concurrent.ThreadPoolExecutor.getTask", "app.Pool.run"),
            runs(3, "java.lang.ref.Reference.processPendingReferences"),
            waits(4, LATCH, "app.A.crowd"),
            waits(5, LATCH, "app.A.crowd"),
            runs(6, "app.A.job"),
            locks(7, MAIN, "app.A.behind"));
    assertThat(report.threads()).extracting(ThreadNode::id).containsExactly(MAIN, 7L, 6L, 4L, 5L);
    assertThat(report.toString()).contains("has no owner").containsOnlyOnce("app.A.crowd");
  }

  @Test
  void aLockWhoseOwnerIsGoneIsNotCalledOwnerless() {
    assertThat(report(locks(MAIN, 2, "app.A.click")).toString())
        .contains("owner has ended")
        .doesNotContain("no owner");
  }

  @Test
  void aMainThreadThatWaitsForEventsIsNotFrozen() {
    ThreadNode modal =
        waits(
            MAIN,
            "java.util.concurrent.locks.Condition.await",
            "java.awt.EventQueue.getNextEvent",
            "app.A.showDialog");
    assertThat(GraphAnalysis.of(ThreadGraph.of(List.of(modal))).frozen()).isNull();
  }

  @Test
  void samplesShowWhereTheTimeGoes() {
    List<StackTraceElement> sort = stack("app.A.sort", "app.A.click");
    ThreadNode main = runs(MAIN, "app.A.parse", "app.A.click");
    FreezeReport report = sampled(List.of(main.stack(), sort, sort), List.of(main));
    assertThat(report.summary()).contains("is computing in app.A.click");
    assertThat(report.toString()).containsSubsequence("67 % in app.A.sort", "33 % in app.A.parse");
  }

  @Test
  void aLoopIsComputingOnWhicheverLineItIsCaught() {
    ThreadNode main = runs(MAIN, "app.A.click");
    var nextLine = List.of(new StackTraceElement("app.A", "click", "A.java", 8));
    assertThat(sampled(List.of(main.stack(), nextLine), List.of(main)).summary())
        .contains("is computing in app.A.click");
  }

  @ParameterizedTest
  @EnumSource(names = {"BLOCKED", "WAITING", "TIMED_WAITING"})
  void aLoopThatAlsoWaitsIsNotSaidToCompute(Thread.State wait) {
    ThreadNode main = runs(MAIN, "app.A.click");
    var samples = List.of(new Sample(main.state(), main.stack()), new Sample(wait, main.stack()));
    assertThat(examined(samples, List.of(main)).summary()).contains("is at work in app.A.click");
  }

  @ParameterizedTest
  @ValueSource(strings = {"equal", "different", "behind", "chain", "cycle"})
  void aThousandThreadsTakeTwoPages(String shape) {
    List<ThreadNode> nodes = new ArrayList<>();
    nodes.add(
        shape.startsWith("c") ? locks(MAIN, 2, "app.A.click") : waits(MAIN, LATCH, "app.A.click"));
    for (long id = 2; id <= 1000; id++) {
      String method = "app.A.job" + id;
      nodes.add(
          switch (shape) {
            case "equal" -> runs(id, "app.A.job");
            case "different" -> runs(id, method);
            case "behind" -> locks(id, MAIN, method);
            case "chain" -> id < 1000 ? locks(id, id + 1, method) : runs(id, method);
            default -> locks(id, id % 1000 + 1, method);
          });
    }
    String text = report(nodes.toArray(ThreadNode[]::new)).toString();
    assertThat(text).contains("app.A.job", " more").hasSizeLessThan(6_000);
    assertThat(text.lines()).hasSizeLessThan(120);
  }

  @Test
  void aNewCauseIsToldFromTheSameOne() {
    ThreadNode holder = runs(2, "app.A.job");
    FreezeReport first = report(locks(MAIN, 2, "app.A.click"), holder);
    FreezeReport patrolling =
        report(node(MAIN, Thread.State.TIMED_WAITING, lockOf(2, false), "app.A.click"), holder);
    assertThat(first.differsFrom(patrolling)).isFalse();
    assertThat(patrolling.differsFrom(first)).isFalse();
    assertThat(report(runs(MAIN, "app.A.paint")).differsFrom(first)).isTrue();
    assertThat(report(runs(MAIN, "app.A.sort", "app.A.click")).differsFrom(first)).isTrue();
    assertThat(report(locks(MAIN, 3, "app.A.click"), runs(3, "app.A.job")).differsFrom(first))
        .isTrue();
    assertThat(
            report(locks(MAIN, 2, "app.A.click"), locks(2, MAIN, "app.A.job")).differsFrom(first))
        .isTrue();
  }

  @Test
  void aWaitThatHasMovedOnToAnotherLineIsANewCause() {
    ThreadNode later =
        new ThreadNode(
            MAIN,
            "t1",
            Thread.State.WAITING,
            true,
            false,
            null,
            List.of(stack(LATCH).get(0), new StackTraceElement("app.A", "click", "A.java", 8)));
    FreezeReport first = report(waits(MAIN, LATCH, "app.A.click"));
    assertThat(report(later).differsFrom(first)).isTrue();
    assertThat(report(waits(MAIN, LATCH, "app.A.click")).differsFrom(first)).isFalse();
  }

  @Test
  void workThatMovesAboutInOneMethodKeepsItsCauseUntilItBlocksOrLeaves() {
    FreezeReport first = report(runs(MAIN, "app.A.click"));
    assertThat(report(runs(MAIN, "app.A.sort", "app.A.click")).differsFrom(first)).isFalse();
    assertThat(report(waits(MAIN, LATCH, "app.A.click")).differsFrom(first)).isTrue();
    assertThat(report(runs(MAIN, "app.A.paint")).differsFrom(first)).isTrue();
    ThreadNode timed = node(MAIN, Thread.State.TIMED_WAITING, lockOf(2, true), "app.A.click");
    assertThat(report(timed, runs(2, "app.A.job")).differsFrom(first)).isFalse();
  }

  @Test
  void aThreadThatWaitsForTheMainThreadThroughAnotherIsBehindIt() {
    FreezeReport report =
        report(
            runs(MAIN, "app.A.click"),
            locks(2, MAIN, "app.A.near"),
            locks(3, 2, "app.A.far"),
            runs(4, "app.A.other"));
    assertThat(report.threads()).extracting(ThreadNode::id).containsExactly(MAIN, 2L, 3L);
  }

  @Test
  void aBusySuspectComesBeforeOneThatWaits() {
    FreezeReport report =
        report(
            waits(MAIN, LATCH, "app.A.click"),
            runs(2, "app.A.crowd"),
            runs(3, "app.A.crowd"),
            waits(4, LATCH, "app.A.idle"),
            runs(5, "app.A.job"));
    assertThat(report.threads()).extracting(ThreadNode::id).containsExactly(MAIN, 5L, 4L, 2L, 3L);
  }

  @Test
  void ofTwoCyclesTheReportTellsTheOneThatHoldsTheMainThread() {
    FreezeReport report =
        report(
            locks(MAIN, 4, "app.A.click"),
            locks(2, 3, "app.A.far"),
            locks(3, 2, "app.A.far"),
            locks(4, 5, "app.A.near"),
            locks(5, 4, "app.A.near"));
    assertThat(report.toString()).contains("Deadlock:", "t4", "t5").doesNotContain("t2", "t3");
  }

  @Test
  void anInitializerIsSuspectedOnlyByAThreadThatSeemsToCompute() {
    ThreadNode loader = runs(2, "app.B.<clinit>", "app.A.load");
    assertThat(report(runs(MAIN, "app.A.click"), loader, runs(3, "app.A.job")).summary())
        .contains("or waits for a static initializer that thread \"t2\" is running");
    ThreadNode sleeper =
        node(MAIN, Thread.State.TIMED_WAITING, null, "java.lang.Thread.sleep", "app.A.click");
    assertThat(report(sleeper, loader).threads()).containsExactly(sleeper);
    assertThat(report(runs(MAIN, "app.B.<clinit>")).summary()).contains("it is computing in");
  }
}
