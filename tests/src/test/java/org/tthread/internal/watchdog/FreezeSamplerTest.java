package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.analysis.ProgramCode;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraphs;

/** A main thread of which nothing is known, seen through a made-up reader. */
class FreezeSamplerTest extends ThreadGraphs {
  private static final ThreadNode BUSY = runs(MAIN, "app.A.click");
  private static final ThreadNode IDLE =
      waits(MAIN, "java.util.concurrent.locks.Condition.await", "java.awt.EventQueue.getNextEvent");
  private static final ThreadNode ON_PATROL =
      runs(MAIN, "org.tthread.internal.watchdog.Watchdog.keepWatch", "app.A.patrolling");

  private final AtomicInteger taken = new AtomicInteger();

  /** The last graph repeats. */
  private FreezeReport examine(ThreadNode... graphs) {
    return FreezeSampler.ofUnknown(
        () -> ThreadGraph.of(List.of(graphs[Math.min(taken.getAndIncrement(), graphs.length - 1)])),
        GarbageCollection.UNKNOWN,
        ProgramCode.UNKNOWN);
  }

  @Test
  void aBusyThreadIsLookedAtFiveTimesInHalfASecond() {
    long start = System.nanoTime();
    assertThat(examine(BUSY).toString()).contains("(5 samples):\n  100 % in app.A.click");
    assertThat(taken).hasValue(5);
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(500_000_000);
  }

  @Test
  void oneIdleLookEndsItWithNoFinding() {
    assertThat(examine(BUSY, IDLE, BUSY)).isNull();
    assertThat(taken).hasValue(2);
  }

  @Test
  void aPictureOfAThreadOnPatrolIsTakenAgain() {
    assertThat(examine(ON_PATROL, ON_PATROL, IDLE)).isNull();
    assertThat(taken).hasValue(3);
  }

  @Test
  void aThreadThatIsAlwaysOnPatrolIsReportedInTheEnd() {
    assertThat(examine(ON_PATROL).summary()).contains("app.A.patrolling");
    assertThat(taken).hasValue(3 + 5 + 3);
  }

  @Test
  void takingAnEventIsNotWaitingForOne() {
    assertThat(
            StackFrames.awaitsEvents(
                stack("java.x.Y.take", "java.awt.EventQueue.getNextEvent", "app.A.m")))
        .isFalse();
  }
}
