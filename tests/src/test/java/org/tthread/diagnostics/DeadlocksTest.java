package org.tthread.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class DeadlocksTest {
  private static void assertSetting(Supplier<Duration> getter, Consumer<Duration> setter) {
    Duration usual = getter.get();
    try {
      setter.accept(Duration.ofMillis(1234));
      assertThatIllegalArgumentException().isThrownBy(() -> setter.accept(Duration.ofMillis(-1)));
      assertThat(getter.get()).isEqualTo(Duration.ofMillis(1234));
    } finally {
      setter.accept(usual);
    }
  }

  @Test
  void aDelayIsReadBackAndANegativeOneIsRefused() {
    assertSetting(Deadlocks::getDelay, Deadlocks::setDelay);
    assertSetting(Deadlocks::getWarningDelay, Deadlocks::setWarningDelay);
    assertSetting(Deadlocks::getFreezeDelay, Deadlocks::setFreezeDelay);
  }

  @Test
  void logOnlyIsOffUntilItIsSet() {
    assertThat(Deadlocks.isLogOnly()).isFalse();
    try {
      Deadlocks.setLogOnly(true);
      assertThat(Deadlocks.isLogOnly()).isTrue();
    } finally {
      Deadlocks.setLogOnly(false);
    }
  }
}
