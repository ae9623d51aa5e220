package org.tthread.syncobjs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.TWaitResult.ABANDONED;
import static org.tthread.kernel.TWaitResult.SIGNALED;
import static org.tthread.kernel.TWaitResult.TIMEOUT;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Threads;

class TCountdownEventTest {
  @RegisterExtension final Threads threads = new Threads();

  @Test
  void isSetOnlyAtZero() {
    TCountdownEvent event = new TCountdownEvent(2);
    threads.startBlocked("waiter", () -> assertThat(event.waitFor()).isEqualTo(SIGNALED));
    event.addCount();
    assertThat(event.tryAddCount(2)).isTrue();
    assertThat(event.signal(4)).isFalse();
    assertThat(event.isSet()).isFalse();
    assertThat(event.waitFor(0)).isEqualTo(TIMEOUT);
    assertThat(event.signal()).isTrue();
    event.reset();
    threads.joinAll();
    assertThat(event.getCurrentCount()).isEqualTo(2);
    assertThat(event.waitFor(0)).isEqualTo(TIMEOUT);
    event.reset(0);
    assertThat(event.getInitialCount()).isZero();
    assertThat(event.waitFor(0)).isEqualTo(SIGNALED);
  }

  @Test
  void misuseChangesNothing() {
    TCountdownEvent event = new TCountdownEvent();
    assertThatThrownBy(() -> new TCountdownEvent(-1)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> event.signal(0)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> event.addCount(0)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> event.reset(-1)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> event.signal(2))
        .isInstanceOf(ESyncObjectException.class)
        .hasMessageContainingAll(event.toString());
    assertThatThrownBy(() -> event.tryAddCount(Integer.MAX_VALUE))
        .isInstanceOf(ESyncObjectException.class);
    assertThat(event.getInitialCount()).isEqualTo(1);
    assertThat(event.signal()).isTrue();
    assertThatThrownBy(event::signal).isInstanceOf(ESyncObjectException.class);
    assertThatThrownBy(event::addCount).isInstanceOf(ESyncObjectException.class);
    assertThat(event.tryAddCount()).isFalse();
    assertThat(event.isSet()).isTrue();
  }

  @Test
  void freeAbandonsTheWaiters() {
    TCountdownEvent event = new TCountdownEvent();
    threads.startBlocked("waiter", () -> assertThat(event.waitFor()).isEqualTo(ABANDONED));
    event.free();
    assertThatThrownBy(event::signal).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(event::isSet).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> event.waitFor(0)).isInstanceOf(IllegalStateException.class);
    threads.run(event::free);
  }

  @Test
  void theCountAndTheEventAgree() {
    TCountdownEvent event = new TCountdownEvent(1);
    AtomicBoolean done = new AtomicBoolean();
    threads.start(
        "signaller",
        () -> {
          while (!done.get()) {
            if (!event.isSet()) {
              event.signal();
            }
          }
        });
    try {
      for (int i = 0; i < 200_000; i++) {
        if (event.isSet()) {
          assertThat(event.waitFor(0)).isEqualTo(SIGNALED);
          event.reset();
        }
      }
    } finally {
      done.set(true);
    }
  }
}
