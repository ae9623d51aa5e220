package org.tthread.classes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.TWaitResult.ABANDONED;
import static org.tthread.kernel.TWaitResult.SIGNALED;
import static org.tthread.kernel.TWaitResult.TIMEOUT;
import static org.tthread.kernel.Waitable.INFINITE;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

class TThreadedQueueTest {
  @RegisterExtension final Threads threads = new Threads();
  private final AtomicReference<Integer> item = new AtomicReference<>();
  private final AtomicInteger size = new AtomicInteger();

  @Test
  void byDefaultTheEleventhPushWaits() {
    TThreadedQueue<Integer> queue = new TThreadedQueue<>();
    for (int i = 0; i < 10; i++) {
      queue.pushItem(i);
    }
    threads.startBlocked("pusher", () -> queue.pushItem(10));
    assertThat(queue.getQueueSize()).isEqualTo(10);
    for (int i = 0; i <= 10; i++) {
      assertThat(queue.popItem()).isEqualTo(i);
    }
  }

  @Test
  void timeoutsCountForNothingAndNullIsAnItem() {
    TThreadedQueue<Integer> queue = new TThreadedQueue<>(1, Duration.ofMillis(1), Duration.ZERO);
    assertThat(queue.pushItem(null)).isEqualTo(SIGNALED);
    assertThat(queue.pushItem(1, size)).isEqualTo(TIMEOUT);
    assertThat(size.get()).isEqualTo(1);
    item.set(7);
    assertThat(queue.popItem(size, item)).isEqualTo(SIGNALED);
    assertThat(item.get()).isNull();
    assertThat(size.get()).isZero();
    assertThat(queue.popItem(item)).isEqualTo(TIMEOUT);
    assertThat(queue.getTotalItemsPushed()).isEqualTo(1);
    assertThat(queue.getTotalItemsPopped()).isEqualTo(1);
  }

  @Test
  void growingAdmitsWaitingPushers() {
    TThreadedQueue<Integer> queue = new TThreadedQueue<>(1);
    queue.pushItem(0);
    threads.startBlocked("first", () -> queue.pushItem(1));
    threads.startBlocked("second", () -> queue.pushItem(2));
    queue.grow(2);
    threads.joinAll();
    assertThat(queue.getQueueSize()).isEqualTo(3);
    assertThatThrownBy(() -> queue.grow(-1)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> queue.grow(Integer.MAX_VALUE))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void shrinkingLowersTheDepth() {
    TThreadedQueue<Integer> queue = new TThreadedQueue<>(2, 0, 0);
    assertThatThrownBy(() -> queue.grow(-2)).isInstanceOf(IllegalArgumentException.class);
    queue.grow(-1);
    assertThat(queue.pushItem(1)).isEqualTo(SIGNALED);
    assertThat(queue.pushItem(2)).isEqualTo(TIMEOUT);
  }

  @Test
  void shutDownWakesPushersAndKeepsWhatIsLeft() {
    TThreadedQueue<Integer> queue = new TThreadedQueue<>(1);
    queue.pushItem(1);
    threads.startBlocked("pusher", () -> assertThat(queue.pushItem(2)).isEqualTo(ABANDONED));
    assertThat(queue.isShutDown()).isFalse();
    queue.doShutDown();
    threads.joinAll();
    assertThat(queue.isShutDown()).isTrue();
    assertThat(queue.popItem()).isEqualTo(1);
    assertThat(queue.pushItem(3)).isEqualTo(ABANDONED);
    assertThat(queue.popItem(item)).isEqualTo(ABANDONED);
  }

  @Test
  void freeWakesPoppersAndRefusesUse() {
    TThreadedQueue<Integer> queue = new TThreadedQueue<>();
    threads.startBlocked("first", () -> assertThat(queue.popItem(item)).isEqualTo(ABANDONED));
    threads.startBlocked("second", () -> assertThat(queue.popItem()).isNull());
    queue.close();
    queue.free();
    assertThatThrownBy(() -> queue.pushItem(1))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll(queue.toString());
    assertThatThrownBy(queue::popItem).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> queue.grow(1)).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void refusesBadArguments() {
    assertThatThrownBy(() -> new TThreadedQueue<>(0)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new TThreadedQueue<>(1, -2, 0))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new TThreadedQueue<>(1, 0, -2))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @ParameterizedTest
  @ValueSource(longs = {INFINITE, 1})
  void everyItemArrivesOnceAndInOrder(long timeoutMs) {
    int producers = 3;
    int total = 6_000;
    TThreadedQueue<Integer> queue = new TThreadedQueue<>(2, timeoutMs, timeoutMs);
    AtomicIntegerArray arrivals = new AtomicIntegerArray(total);
    for (int id = 0; id < producers; id++) {
      int first = id;
      threads.start(
          "producer",
          () -> {
            for (int next = first; next < total; ) {
              if (queue.pushItem(next) == SIGNALED) {
                next += producers;
              }
            }
          });
      threads.start(
          "consumer",
          () -> {
            int[] last = new int[producers];
            AtomicReference<Integer> popped = new AtomicReference<>();
            while (queue.popItem(popped) != ABANDONED) {
              Integer value = popped.get();
              if (value != null) {
                assertThat(value).isGreaterThanOrEqualTo(last[value % producers]);
                last[value % producers] = value;
                arrivals.incrementAndGet(value);
              }
            }
          });
    }
    // Shutting down any sooner would hide a lost wake-up.
    Await.until("all are popped", () -> queue.getTotalItemsPopped() == total);
    queue.doShutDown();
    threads.joinAll();
    for (int i = 0; i < total; i++) {
      assertThat(arrivals.get(i)).isEqualTo(1);
    }
  }

  @Test
  void totalsCountWhatPassedAndAClosedQueueIsRefusedByName() {
    TThreadedQueue<Integer> queue = new TThreadedQueue<>();
    try (queue) {
      queue.pushItem(1);
      queue.pushItem(2);
      queue.pushItem(3);
      queue.popItem();
      assertThat(queue.getTotalItemsPushed()).isEqualTo(3);
      assertThat(queue.getTotalItemsPopped()).isOne();
    }
    assertThatThrownBy(() -> queue.pushItem(4))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("TThreadedQueue");
  }
}
