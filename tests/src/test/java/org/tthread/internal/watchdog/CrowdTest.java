package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tthread.tests.support.Await;

/** Many threads in long waits share one watch. */
class CrowdTest extends DetectorFixture {
  private static final int CROWD = 300;

  private List<Thread> gather() {
    return Stream.generate(() -> threads.start("idle", () -> reading(shared).around(() -> {})))
        .limit(CROWD)
        .toList();
  }

  @Test
  void allButOneSleepWithoutLimit() throws Throwable {
    writing(shared)
        .around(
            () -> {
              List<Thread> crowd = gather();
              Await.until(
                  "only one has a timeout",
                  () ->
                      crowd.stream()
                              .filter(thread -> thread.getState() == Thread.State.WAITING)
                              .count()
                          >= CROWD - 1);
            });
    assertNoAlarm();
  }

  @Test
  void theWatchOutlivesTheThreadThatKeptIt() throws Throwable {
    Hold monitor = monitor();
    CountDownLatch close = new CountDownLatch(1);
    CountDownLatch held = new CountDownLatch(2);
    threads.start(
        "theirs",
        () ->
            in(first)
                .around(
                    () -> {
                      meet(held);
                      Await.open(close);
                      monitor.around(() -> {});
                    }));
    Thread ours = cross("ours", monitor, held, in(first));
    Await.blocked(ours);
    writing(shared)
        .around(
            () -> {
              gather();
              Await.until(
                  "the watch has passed to the crowd",
                  () -> ours.getState() == Thread.State.WAITING);
            });
    // The cycle is closed by a wait that tells nobody.
    close.countDown();
    assertThat(theOnlyDeadlock().getMessage()).endsWith("EDeadlock in thread \"ours\"");
  }

  @Test
  void aVirtualThreadLeavesTheWatchToAPlatformThread() throws Throwable {
    assumeTrue(Runtime.version().feature() >= 21, "there are no virtual threads");
    first.enter();
    Runnable pass = () -> first.guard().close();
    Thread platform = threads.startBlocked("platform", pass::run);
    Thread virtual =
        (Thread) Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, pass);
    Await.until(
        "only the platform thread has a timeout",
        () ->
            virtual.getState() == Thread.State.WAITING
                && platform.getState() == Thread.State.TIMED_WAITING);
    first.leave();
    virtual.join();
    assertNoAlarm();
  }
}
