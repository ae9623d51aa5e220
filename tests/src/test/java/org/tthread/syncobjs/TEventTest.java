package org.tthread.syncobjs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.TWaitResult.ABANDONED;
import static org.tthread.kernel.TWaitResult.SIGNALED;
import static org.tthread.kernel.TWaitResult.TIMEOUT;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Contention;
import org.tthread.tests.support.Threads;

class TEventTest {
  @RegisterExtension final Threads threads = new Threads();

  @Test
  void theDefaultAndTheSimpleEventAreManualAndUnset() {
    for (TEvent event : List.of(new TEvent(), new TSimpleEvent())) {
      assertThat(event.waitFor(0)).isEqualTo(TIMEOUT);
      threads.startBlocked("waiter", () -> assertThat(event.waitFor()).isEqualTo(SIGNALED));
      event.setEvent();
      assertThat(event.waitFor(0)).isEqualTo(SIGNALED);
      event.resetEvent();
      assertThat(event.waitFor(0)).isEqualTo(TIMEOUT);
    }
  }

  @Test
  void anAutomaticEventLetsOneWaitPass() {
    TEvent event = new TEvent(false, true);
    assertThat(event.getHandle().waitFor(0)).isEqualTo(SIGNALED);
    Contention.assertTimesOut(1, () -> event.waitFor(Duration.ofNanos(1)) != TIMEOUT);
  }

  @Test
  void freeingAbandonsTheWaiters() {
    TEvent event = new TEvent();
    threads.startBlocked("waiter", () -> assertThat(event.waitFor()).isEqualTo(ABANDONED));
    event.close();
    assertThatIllegalStateException().isThrownBy(event::setEvent);
  }

  @Test
  void noConstructorTakesOneBoolean() {
    assertThatThrownBy(() -> TEvent.class.getConstructor(boolean.class))
        .isInstanceOf(NoSuchMethodException.class);
  }
}
