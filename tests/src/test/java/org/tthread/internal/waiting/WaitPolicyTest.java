package org.tthread.internal.waiting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.tthread.internal.waiting.WaitingMethod.Fixture;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;

/** One matrix of timeouts and interrupts, for every waiting method. */
@ParameterizedClass(name = "{0}")
@MethodSource("org.tthread.internal.waiting.WaitingMethod#all")
class WaitPolicyTest {
  @RegisterExtension final Threads threads = new Threads();

  @Parameter WaitingMethod method;

  private interface Form {
    boolean await(Fixture fixture) throws Throwable;
  }

  @AfterEach
  void restoreTheMainThread() {
    Main.reset();
  }

  /** Runs a wait that must end by itself. */
  private void alone(Form form, boolean expected) {
    Fixture fixture = method.fixture().get();
    threads.run(() -> assertThat(form.await(fixture)).isEqualTo(expected));
    fixture.release().run();
  }

  /** Runs a wait that must last until it is released, whatever {@code disturb} does. */
  private void released(Form form, Consumer<Thread> disturb) {
    Fixture fixture = method.fixture().get();
    Thread waiter = threads.startBlocked("waiter", () -> assertThat(form.await(fixture)).isTrue());
    disturb.accept(waiter);
    fixture.release().run();
    threads.join(waiter);
  }

  @Test
  void zeroPolls() {
    alone(fixture -> fixture.millis().await(0L), false);
    alone(fixture -> fixture.duration().await(Duration.ZERO), false);
  }

  @Test
  void shortTimeoutsAreNeverEarly() {
    for (long ms : new long[] {1, 12}) {
      alone(lasting(Duration.ofMillis(ms), fixture -> fixture.millis().await(ms)), false);
    }
    Duration odd = Duration.ofNanos(1_500_000);
    alone(lasting(odd, fixture -> fixture.duration().await(odd)), false);
  }

  private static Form lasting(Duration least, Form form) {
    return fixture -> {
      long start = System.nanoTime();
      boolean result = form.await(fixture);
      assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(least.toNanos());
      return result;
    };
  }

  @Test
  void infiniteAndHugeTimeoutsWait() {
    for (long ms : new long[] {-1, 4294967295L, Long.MAX_VALUE, Long.MAX_VALUE / 1_000_000}) {
      released(fixture -> fixture.millis().await(ms), waiter -> {});
    }
    released(fixture -> fixture.duration().await(Duration.ofSeconds(Long.MAX_VALUE)), waiter -> {});
  }

  @Test
  void negativeTimeoutsAreRefused() {
    alone(
        fixture -> {
          for (long ms : new long[] {-2, Long.MIN_VALUE}) {
            assertThatThrownBy(() -> fixture.millis().await(ms))
                .isInstanceOf(IllegalArgumentException.class);
          }
          assertThatThrownBy(() -> fixture.duration().await(Duration.ofMillis(-1)))
              .isInstanceOf(IllegalArgumentException.class);
          return fixture.millis().await(0L);
        },
        false);
  }

  @Test
  void timedOutWaitLeavesNoTrace() {
    Fixture fixture = method.fixture().get();
    threads.run(() -> assertThat(fixture.millis().await(2L)).isFalse());
    Thread next =
        threads.startBlocked("next", () -> assertThat(fixture.millis().await(-1L)).isTrue());
    fixture.release().run();
    threads.join(next);
  }

  @Test
  void interruptBefore() {
    if (method.isInterruptible()) {
      alone(
          fixture -> {
            Thread.currentThread().interrupt();
            return throwsAndClears(fixture);
          },
          true);
    } else {
      alone(
          lasting(
              Duration.ofMillis(3),
              fixture -> {
                Thread.currentThread().interrupt();
                return fixture.millis().await(3L) || !Thread.interrupted();
              }),
          false);
      released(
          fixture -> {
            Thread.currentThread().interrupt();
            return outlastsAndKeepsFlag(fixture);
          },
          waiter -> {});
    }
  }

  @Test
  void interruptDuring() {
    if (method.isInterruptible()) {
      released(
          WaitPolicyTest::throwsAndClears,
          waiter -> {
            waiter.interrupt();
            threads.join(waiter);
          });
    } else {
      released(
          WaitPolicyTest::outlastsAndKeepsFlag,
          waiter -> {
            waiter.interrupt();
            // A thread cannot park with the flag set, so this shows that it does not spin.
            Await.until(
                "it sleeps again", () -> !waiter.isInterrupted() && Await.isBlocked(waiter));
          });
    }
  }

  private static boolean throwsAndClears(Fixture fixture) {
    assertThatThrownBy(() -> fixture.millis().await(-1L)).isInstanceOf(InterruptedException.class);
    return !Thread.interrupted();
  }

  private static boolean outlastsAndKeepsFlag(Fixture fixture) throws Throwable {
    if (fixture.untimed() == null) {
      assertThat(fixture.millis().await(-1L)).isTrue();
    } else {
      fixture.untimed().run();
    }
    return Thread.interrupted();
  }
}
