package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The policy of spinning, on a machine that the test plays. */
class SpinPolicyTest {
  private static final long MICROSECOND = 1_000;
  private static final long MILLISECOND = 1_000_000;
  private static final long SECOND = 1_000_000_000;
  private static final long TIME_SLICE = 3 * MILLISECOND;
  private static final long NEVER = Long.MAX_VALUE;

  private static final class Fake extends SpinPolicy.Machine {
    long now = -5 * SECOND;
    long yieldNanos = MICROSECOND;
    boolean multiprocessor = true;
    boolean virtual;
    long yielded;
    long spun;

    @Override
    public long nanoTime() {
      return now;
    }

    @Override
    public boolean spin() {
      if (multiprocessor) {
        now += 100;
        spun += 100;
      }
      return multiprocessor;
    }

    @Override
    public boolean tryYield() {
      if (!virtual) {
        now += yieldNanos;
        yielded += yieldNanos;
      }
      return !virtual;
    }
  }

  private final Fake machine = new Fake();
  private final SpinPolicy spinPolicy = new SpinPolicy(machine);

  /**
   * Waits again and again for what comes after a delay. Returns the share of waits without a sleep.
   */
  private double play(long duration, long delay) {
    machine.yielded = 0;
    machine.spun = 0;
    int waits = 0;
    int awake = 0;
    for (long end = machine.now + duration; machine.now < end; waits++) {
      long start = machine.now;
      if (spinPolicy.spinUntil(() -> machine.now - start >= delay, NEVER)) {
        awake++;
      } else {
        machine.now += 30 * MICROSECOND;
      }
    }
    return (double) awake / waits;
  }

  @Test
  void aLongRunOfQuickYieldsOutlastsASlowOne() {
    play(SECOND, 3 * MICROSECOND);
    machine.yieldNanos = TIME_SLICE;
    play(1, 3 * MICROSECOND);
    machine.yieldNanos = MICROSECOND;
    play(MILLISECOND, 3 * MICROSECOND);
    assertThat(machine.spun).isZero();
  }

  @Test
  void aLongRunOfSpinsThatPayOutlastsAFewThatDoNot() {
    machine.virtual = true;
    play(SECOND, 3 * MICROSECOND);
    for (int i = 0; i < 5; i++) {
      play(1, NEVER);
    }
    assertThat(play(1, 3 * MICROSECOND)).isEqualTo(1);
  }

  @Test
  void anIdleMachineYields() {
    assertThat(play(SECOND, 3 * MICROSECOND)).isEqualTo(1);
    assertThat(machine.spun).isZero();
  }

  @Test
  void itEndsAtTheCallersLimitOrAfterFiftyMicroseconds() {
    assertThat(spinPolicy.spinUntil(() -> false, 0)).isFalse();
    assertThat(machine.yielded).isZero();
    assertThat(spinPolicy.spinUntil(() -> false, 5 * MICROSECOND)).isFalse();
    assertThat(machine.yielded).isEqualTo(5 * MICROSECOND);
    assertThat(spinPolicy.spinUntil(() -> false, NEVER)).isFalse();
    assertThat(machine.yielded).isEqualTo(55 * MICROSECOND);
  }

  @Test
  void aBusyMachineSpinsWhileThatIsAnswered() {
    machine.yieldNanos = TIME_SLICE;
    play(2 * SECOND, 3 * MICROSECOND);
    assertThat(play(2 * SECOND, 3 * MICROSECOND)).isEqualTo(1);
    assertThat(machine.yielded).isLessThan(2 * SECOND / 100);
  }

  @Test
  void whatNeverPaysWastesAFewPerCent() {
    machine.yieldNanos = TIME_SLICE;
    play(2 * SECOND, NEVER);
    play(2 * SECOND, NEVER);
    assertThat(machine.yielded + machine.spun).isPositive().isLessThan(2 * SECOND / 20);
  }

  @Test
  void spinningFindsItsWayBackWithinMilliseconds() {
    machine.yieldNanos = TIME_SLICE;
    play(2 * SECOND, NEVER);
    play(10 * MILLISECOND, 3 * MICROSECOND);
    assertThat(play(100 * MILLISECOND, 3 * MICROSECOND)).isEqualTo(1);
  }

  @Test
  void yieldingFindsItsWayBackWithinHalfASecond() {
    machine.yieldNanos = TIME_SLICE;
    play(10 * SECOND, NEVER);
    machine.yieldNanos = MICROSECOND;
    play(SECOND / 2, 3 * MICROSECOND);
    play(100 * MILLISECOND, 3 * MICROSECOND);
    assertThat(machine.spun).isZero();
  }

  @Test
  void onePauseDoesNotEndYieldingThatHasPaid() {
    play(SECOND, 3 * MICROSECOND);
    machine.yieldNanos = 10 * MILLISECOND;
    play(1, 3 * MICROSECOND);
    machine.yieldNanos = MICROSECOND;
    play(MILLISECOND, 3 * MICROSECOND);
    assertThat(machine.spun).isZero();
  }

  @Test
  void oneBusyProcessorSleeps() {
    machine.multiprocessor = false;
    machine.yieldNanos = TIME_SLICE;
    play(2 * SECOND, 3 * MICROSECOND);
    assertThat(play(2 * SECOND, 3 * MICROSECOND)).isLessThan(0.01);
  }

  @Test
  void aVirtualThreadSpinsForAsLongAsThatPays() {
    machine.virtual = true;
    assertThat(play(SECOND, 3 * MICROSECOND)).isEqualTo(1);
    play(SECOND, NEVER);
    assertThat(machine.spun).isLessThan(SECOND / 20);
  }
}
