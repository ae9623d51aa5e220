package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.analysis.ThreadGraphs;

class ReportScheduleTest extends ThreadGraphs {
  private static final long SECOND = 1_000_000_000;

  private final ReportSchedule schedule = new ReportSchedule();

  private static FreezeReport waitingIn(String method) {
    return report(waits(MAIN, LATCH, method));
  }

  /** The thread is in another place at every look. */
  private static FreezeReport movingIn(String method) {
    return sampled(
        List.of(stack("app.Step.one", method), stack("app.Step.two", method)),
        List.of(runs(MAIN, "app.Step.one", method)));
  }

  @Test
  void aFreezeIsExaminedAtTheLimitAndThenWhenItIsAThirdLongerOrAfterTenSeconds() {
    long limit = 3 * SECOND;
    for (long due : new long[] {3 * SECOND, 4 * SECOND}) {
      assertThat(schedule.takeTurn(due - 1, limit)).isFalse();
      assertThat(schedule.takeTurn(due, limit)).isTrue();
    }
    assertThat(schedule.takeTurn(600 * SECOND, limit)).isTrue();
    assertThat(schedule.takeTurn(610 * SECOND - 1, limit)).isFalse();
    assertThat(schedule.takeTurn(610 * SECOND, limit)).isTrue();
  }

  @Test
  void eachCauseIsToldOnceAndAfterThreeNobodyLooks() {
    for (String cause : List.of("app.A.load", "app.A.parse", "app.A.save")) {
      assertThat(schedule.accept(waitingIn(cause), false)).isTrue();
      assertThat(schedule.accept(waitingIn(cause), false)).isFalse();
    }
    assertThat(schedule.takeTurn(1000 * SECOND, SECOND)).isFalse();
  }

  @Test
  void aThreadOnTheMoveHasANewCauseOnlyIfTwoLooksInARowSaySo() {
    schedule.accept(waitingIn("app.A.load"), false);
    assertThat(schedule.accept(movingIn("app.A.parse"), false)).isFalse();
    assertThat(schedule.accept(waitingIn("app.A.load"), false)).isFalse();
    assertThat(schedule.accept(movingIn("app.A.parse"), false)).isFalse();
    assertThat(schedule.accept(movingIn("app.A.parse"), false)).isTrue();
    assertThat(schedule.accept(movingIn("app.A.save"), false)).isFalse();
  }

  @Test
  void whatTheThreadDoesAfterTheFreezeIsNoNewCause() {
    assertThat(schedule.accept(waitingIn("app.A.load"), true)).isTrue();
    assertThat(schedule.accept(waitingIn("app.A.next"), true)).isFalse();
  }
}
