package org.tthread.syncobjs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.Waitable.INFINITE;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

class TMonitorTest {
  @RegisterExtension final Threads threads = new Threads();
  private final Object lock = new Object();

  private Thread startWaiter(Object condition) {
    return threads.startBlocked(
        "waiter",
        () -> {
          TMonitor.enter(lock);
          TMonitor.enter(lock);
          assertThat(TMonitor.wait(condition, lock, INFINITE)).isTrue();
          TMonitor.exit(lock);
          TMonitor.exit(lock);
          assertThatThrownBy(() -> TMonitor.exit(lock))
              .isInstanceOf(IllegalMonitorStateException.class);
        });
  }

  @Test
  void goesByIdentity() {
    List<String> list = new ArrayList<>();
    TMonitor.enter(list);
    list.add("changes the hash code");
    threads.run(
        () -> {
          List<String> equal = new ArrayList<>(list);
          assertThat(TMonitor.tryEnter(equal)).isTrue();
          TMonitor.exit(equal);
          assertThat(TMonitor.enter(list, 1)).isFalse();
          assertThatThrownBy(() -> TMonitor.exit(list))
              .isInstanceOf(IllegalMonitorStateException.class)
              .hasMessageContainingAll("ArrayList", "other", "held by");
        });
    TMonitor.exit(list);
  }

  @Test
  void keepsNothingAliveEvenWhileEntered() {
    WeakReference<Object> reference =
        threads.call(
            () -> {
              Object object = new Object();
              TMonitor.enter(object);
              TMonitor.wait(object, 0);
              return new WeakReference<>(object);
            });
    Await.until(
        "it is collected",
        () -> {
          System.gc();
          return reference.refersTo(null);
        });
  }

  @Test
  void aPulseNeedsNoLockAndWakesTheLongestWaiter() {
    Thread first = startWaiter(lock);
    Thread second = startWaiter(lock);
    startWaiter(lock);
    TMonitor.pulse(lock);
    threads.join(first);
    assertThat(second.isAlive()).isTrue();
    TMonitor.pulseAll(lock);
  }

  @Test
  void aSeparateConditionIsNotEntered() {
    Object condition = new Object();
    TMonitor.enter(condition);
    Thread waiter = startWaiter(condition);
    assertThatThrownBy(() -> TMonitor.wait(condition, lock, 0))
        .isInstanceOf(IllegalMonitorStateException.class);
    TMonitor.pulse(condition);
    threads.join(waiter);
    TMonitor.exit(condition);
  }

  @Test
  void anEarlyPulseIsForgottenAndATimeoutKeepsTheLock() {
    TMonitor.pulse(lock);
    TMonitor.enter(lock);
    assertThat(TMonitor.wait(lock, Duration.ofMillis(1))).isFalse();
    assertThatThrownBy(() -> TMonitor.wait(lock, -2)).isInstanceOf(IllegalArgumentException.class);
    assertThat(threads.call(() -> TMonitor.tryEnter(lock))).isFalse();
    TMonitor.exit(lock);
    assertThatThrownBy(() -> TMonitor.wait(lock, 0))
        .isInstanceOf(IllegalMonitorStateException.class);
    assertThatThrownBy(() -> TMonitor.enter(null)).isInstanceOf(NullPointerException.class);
  }

  @Test
  void racingFirstEntriesShareOneMonitor() {
    int[][] counters = new int[5_000][1];
    for (int i = 0; i < 3; i++) {
      threads.start(
          "counter",
          () -> {
            for (int[] counter : counters) {
              TMonitor.enter(counter);
              counter[0]++;
              TMonitor.exit(counter);
            }
          });
    }
    threads.joinAll();
    assertThat(Arrays.asList(counters)).allMatch(counter -> counter[0] == 3);
  }
}
