package org.tthread.tests.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.tthread.internal.watchdog.Examination;
import org.tthread.internal.watchdog.Frames;
import org.tthread.internal.watchdog.FreezeReport;
import org.tthread.internal.watchdog.Picture;
import org.tthread.internal.watchdog.Picture.Actor;

/** A main thread of which nothing is known, seen through a made-up camera. */
class ExaminationTest extends Pictures {
  private static final Actor BUSY = runs(MAIN, "app.A.click");
  private static final Actor IDLE =
      waits(MAIN, "java.util.concurrent.locks.Condition.await", "java.awt.EventQueue.getNextEvent");
  private static final Actor ON_PATROL =
      runs(MAIN, "org.tthread.internal.watchdog.Stall.keepWatch", "app.A.patrolling");

  private final AtomicInteger taken = new AtomicInteger();

  /** The last picture repeats. */
  private FreezeReport examine(Actor... pictures) {
    return Examination.ofUnknown(
        () ->
            Picture.of(List.of(pictures[Math.min(taken.getAndIncrement(), pictures.length - 1)])));
  }

  @Test
  void aBusyThreadIsLookedAtFiveTimesInHalfASecond() {
    long start = System.nanoTime();
    assertThat(examine(BUSY).toString()).contains("5 of 5 samples in app.A.click");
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
    assertThat(taken).hasValue(3 + 5);
  }

  @Test
  void takingAnEventIsNotWaitingForOne() {
    assertThat(
            Frames.awaitsEvents(
                stack("java.x.Y.take", "java.awt.EventQueue.getNextEvent", "app.A.m")))
        .isFalse();
  }
}
