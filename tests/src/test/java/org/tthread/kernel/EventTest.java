package org.tthread.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.TWaitResult.ABANDONED;
import static org.tthread.kernel.TWaitResult.SIGNALED;
import static org.tthread.kernel.TWaitResult.TIMEOUT;
import static org.tthread.kernel.Waitable.INFINITE;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.tests.support.Contention;
import org.tthread.tests.support.Threads;

class EventTest {
  @RegisterExtension final Threads threads = new Threads();
  private final Event manual = new Event(true, false);
  private final Event auto = new Event(false, false);

  @Test
  void aManualEventStaysSetUntilReset() {
    Event event = new Event(true, true);
    assertThat(event.waitFor(0)).isEqualTo(SIGNALED);
    assertThat(event.waitFor()).isEqualTo(SIGNALED);
    event.reset();
    assertThat(event.waitFor(0)).isEqualTo(TIMEOUT);
  }

  @Test
  void setsWithNoWaiterDoNotAddUp() {
    auto.set();
    auto.set();
    assertThat(auto.waitFor(0)).isEqualTo(SIGNALED);
    assertThat(auto.waitFor(0)).isEqualTo(TIMEOUT);
  }

  @Test
  void aResetTakesNothingBack() {
    startWaiter(manual);
    startWaiter(manual);
    manual.set();
    manual.reset();
  }

  @Test
  void twoSetsReleaseTheTwoOldestWaiters() {
    Thread first = startWaiter(auto);
    Thread second = startWaiter(auto);
    threads.startBlocked("third", () -> assertThat(auto.waitFor()).isEqualTo(ABANDONED));
    auto.set();
    auto.set();
    assertThat(auto.waitFor(0)).isEqualTo(TIMEOUT);
    threads.join(first);
    threads.join(second);
    auto.free();
  }

  @Test
  void pulseReleasesAllOfAManualEventAndLeavesItUnset() {
    startWaiter(manual);
    startWaiter(manual);
    manual.pulse();
    assertThat(manual.waitFor(0)).isEqualTo(TIMEOUT);
    manual.set();
    manual.pulse();
    assertThat(manual.waitFor(0)).isEqualTo(TIMEOUT);
  }

  @Test
  void pulseReleasesOneOfAnAutomaticEvent() {
    startWaiter(auto);
    threads.startBlocked("second", () -> assertThat(auto.waitFor()).isEqualTo(ABANDONED));
    auto.pulse();
    auto.free();
  }

  @Test
  void aTimedOutWaitDoesNotTakeALaterSet() {
    Contention.assertTimesOut(20, () -> auto.waitFor(Duration.ofMillis(20)) != TIMEOUT);
    auto.set();
    assertThat(auto.waitFor(0)).isEqualTo(SIGNALED);
    assertThatIllegalArgumentException().isThrownBy(() -> auto.waitFor(-2));
  }

  @Test
  void onlyTheInterruptibleWaitEndsOnAnInterrupt() {
    Thread quitter =
        threads.startBlocked(
            "quitter",
            () ->
                assertThatThrownBy(() -> auto.waitForInterruptibly(INFINITE))
                    .isInstanceOf(InterruptedException.class));
    threads
        .startBlocked(
            "stayer",
            () -> {
              assertThat(auto.waitFor()).isEqualTo(SIGNALED);
              assertThat(Thread.interrupted()).isTrue();
            })
        .interrupt();
    quitter.interrupt();
    threads.join(quitter);
    auto.set();
  }

  @Test
  void aFreedEventRefusesEveryUse() {
    auto.close();
    auto.free();
    for (Runnable use : List.<Runnable>of(auto::set, auto::reset, auto::pulse, auto::waitFor)) {
      assertThatIllegalStateException().isThrownBy(use::run).withMessageContaining("freed");
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {INFINITE, 1})
  void aSignalIsNeitherLostNorDoubled(long timeout) {
    auto.set();
    Contention.assertExcludes(threads, () -> auto.waitFor(timeout) == SIGNALED, auto::set);
  }

  private Thread startWaiter(Event event) {
    return threads.startBlocked("waiter", () -> assertThat(event.waitFor()).isEqualTo(SIGNALED));
  }

  @Test
  void aPendingInterruptComesBeforeASignalAndLeavesItSet() {
    Event set = new Event(false, true);
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> set.waitForInterruptibly(Duration.ZERO))
        .isInstanceOf(InterruptedException.class);
    assertThat(set.waitFor(0)).isEqualTo(TWaitResult.SIGNALED);
  }

  @Test
  void closingFrees() {
    Event closed = new Event(false, false);
    closed.close();
    assertThatThrownBy(closed::set).isInstanceOf(IllegalStateException.class);
  }
}
