package org.tthread.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tthread.internal.analysis.Report.Stack;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;

/** What is read from a stack. */
class StackFramesTest extends ThreadGraphs {
  private static final String PARK = "java.util.concurrent.locks.LockSupport.park";
  private static final String WAIT = "org.tthread.internal.waiting.Wait.sleep";
  private static final String ENTER = "org.tthread.kernel.CriticalSection.enter";

  @Test
  void aWaitOfOursIsShownFromWhereTheLibraryWasEntered() {
    assertThat(Stack.trim(stack(PARK, WAIT, "org.tthread.internal.locks.A.b", ENTER, "app.A.run")))
        .isEqualTo(stack(ENTER, "app.A.run"));
    List<StackTraceElement> foreign = stack(PARK, LATCH, "app.A.run");
    assertThat(Stack.trim(foreign)).isEqualTo(foreign);
  }

  @Test
  void aPoolsIdleThreadIsNotAtWorkEvenIfItIsOfTheApplicationsClass() {
    String idle = "java.util.concurrent.ThreadPoolExecutor.getTask";
    assertThat(StackFrames.isAtWork(stack(PARK, idle, "app.MyThread.run"))).isFalse();
    assertThat(StackFrames.isAtWork(stack(PARK, LATCH, "app.MyThread.run"))).isTrue();
  }

  @Test
  void aThreadThatRunsAFutureMayBeTheJoinedOneThoughItShowsNoMethodOfTheApplications() {
    String run = "java.lang.Thread.run";
    ThreadNode joiner = waits(MAIN, "java.lang.Thread.join", "app.A.click", run);
    List<ThreadNode> all =
        List.of(
            joiner,
            waits(2, PARK, LATCH, "java.util.concurrent.FutureTask.run", run),
            waits(3, PARK, LATCH, "java.util.TimerThread.mainLoop", run));
    assertThat(InferredWaits.joinedByClass(all, node -> "java.lang.Thread").apply(joiner))
        .containsExactly(2L);
  }
}
