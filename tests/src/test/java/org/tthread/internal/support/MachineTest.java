package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.tthread.tests.support.Await;

/** The parts that ask the real machine. */
class MachineTest {
  @Test
  void theSpinPolicysMachineHasTheRealClockAndMayYield() {
    SpinPolicy.Machine machine = new SpinPolicy.Machine();
    long before = System.nanoTime();
    assertThat(machine.nanoTime()).isBetween(before, System.nanoTime());
    assertThat(machine.tryYield()).isTrue();
    assertThat(machine.spin()).isEqualTo(Runtime.getRuntime().availableProcessors() > 1);
  }

  @Test
  void aBackoffLastsEightTimesTheFailureAndNoShorterOneEndsIt() {
    Await.until("there is none", () -> !OutOfMemoryBackoff.isActive());
    long start = System.nanoTime();
    OutOfMemoryBackoff.start(10_000_000);
    OutOfMemoryBackoff.start(1);
    Await.until("it is over", () -> !OutOfMemoryBackoff.isActive());
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(80_000_000);
  }
}
