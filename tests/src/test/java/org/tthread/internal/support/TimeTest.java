package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

/** Timeouts, clocks and sleeps. */
class TimeTest {
  @RegisterExtension final Threads threads = new Threads();

  private static void pass(long nanos) {
    long start = System.nanoTime();
    Await.until("the clock has moved", () -> System.nanoTime() - start >= nanos);
  }

  @Test
  void timeoutsAreConvertedAndNeverShortened() {
    assertThat(Timeouts.toNanos(0)).isZero();
    assertThat(Timeouts.toNanos(2)).isEqualTo(2_000_000);
    assertThat(Timeouts.toNanos(-1)).isEqualTo(Timeouts.FOREVER);
    assertThat(Timeouts.toNanos(0xFFFFFFFFL)).isEqualTo(Timeouts.FOREVER);
    assertThat(Timeouts.toMillis(Duration.ofNanos(1))).isOne();
    assertThat(Timeouts.toMillis(Duration.ofDays(200_000))).isEqualTo(-1);
    assertThatThrownBy(() -> Timeouts.toNanos(-2)).hasMessageContaining("-2 ms");
    assertThatThrownBy(() -> Timeouts.toNanos(Duration.ofNanos(-1)))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void whatRemainsShrinksToZero() {
    long hour = Duration.ofHours(1).toNanos();
    long start = System.nanoTime() - hour;
    assertThat(Timeouts.remaining(3 * hour, start)).isBetween(hour, 2 * hour);
    assertThat(Timeouts.remaining(1, start)).isZero();
    assertThat(Timeouts.remaining(Timeouts.FOREVER, start)).isEqualTo(Timeouts.FOREVER);
  }

  @Test
  void theCoarseClockIsExactForSlowRounds() {
    CoarseClock clock = new CoarseClock();
    for (int i = 0; i < 5; i++) {
      pass(20_000);
      long before = System.nanoTime();
      assertThat(clock.read()).isBetween(before, System.nanoTime());
    }
  }

  @Test
  void theCoarseClockRepeatsAReadingUpToSixteenTimesForQuickRounds() {
    CoarseClock clock = new CoarseClock();
    long[] readings = new long[1000];
    Await.until(
        "rounds are quick",
        () -> {
          for (int i = 0; i < readings.length; i++) {
            readings[i] = clock.read();
          }
          assertThat(readings).isSorted().doesNotContain(0);
          int longest = 0;
          for (int i = 1, run = 1; i < readings.length; i++) {
            run = readings[i] == readings[i - 1] ? run + 1 : 1;
            longest = Math.max(longest, run);
          }
          assertThat(longest).isLessThanOrEqualTo(16);
          return longest == 16;
        });
  }

  @Test
  void aBackoffLastsEightTimesTheFailureAndIsNeverShortened() {
    long start = System.nanoTime();
    OutOfMemoryBackoff.start(10_000_000);
    OutOfMemoryBackoff.start(0);
    Await.until("it is over", () -> !OutOfMemoryBackoff.isActive());
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(80_000_000);
  }

  @ParameterizedTest
  @CsvSource({"9223372036854775807, WAITING", "3600000000000, TIMED_WAITING"})
  void aParkedThreadShowsItsBlockerUntilItIsUnparked(long recheck, Thread.State state) {
    AtomicBoolean over = new AtomicBoolean();
    Thread sleeper =
        threads.start(
            "sleeper",
            () -> {
              while (!over.get()) {
                Parker.park(over, Timeouts.FOREVER, recheck);
              }
            });
    Await.until(
        "it sleeps", () -> sleeper.getState() == state && Parker.blockerOf(sleeper) == over);
    assertThat(Parker.isVirtual(sleeper)).isFalse();
    over.set(true);
    Parker.unpark(sleeper);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNapAndALateBackOffSleep(boolean backOff) {
    Thread sleeper =
        threads.start(
            "sleeper",
            () -> {
              Thread.currentThread().interrupt();
              long start = System.nanoTime();
              for (int i = 0; i < 50; i++) {
                if (backOff) {
                  SpinPolicy.backOff(256);
                } else {
                  Parker.nap();
                }
              }
              assertThat(System.nanoTime() - start).isGreaterThan(40_000_000);
            });
    threads.join(sleeper);
  }
}
