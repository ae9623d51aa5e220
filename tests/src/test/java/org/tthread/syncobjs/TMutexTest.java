package org.tthread.syncobjs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.TWaitResult.ABANDONED;
import static org.tthread.kernel.TWaitResult.SIGNALED;
import static org.tthread.kernel.TWaitResult.TIMEOUT;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.TThread;
import org.tthread.kernel.TWaitResult;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

class TMutexTest {
  @RegisterExtension final Threads threads = new Threads();
  private final TMutex mutex = new TMutex();

  @Test
  void isRecursiveAndRefusesMisuse() {
    assertThatThrownBy(mutex::release)
        .isInstanceOf(IllegalMonitorStateException.class)
        .hasMessageContainingAll(mutex.toString());
    mutex.acquire();
    mutex.acquire();
    threads.run(
        () -> {
          assertThatThrownBy(mutex::release)
              .isInstanceOf(IllegalMonitorStateException.class)
              .hasMessageContainingAll("other", "held by");
        });
    mutex.release();
    assertThatThrownBy(mutex::free)
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll("held by");
    assertThat(threads.call(() -> mutex.waitFor(1))).isEqualTo(TIMEOUT);
    mutex.release();
    mutex.free();
    mutex.free();
    assertThatThrownBy(mutex::acquire).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void goesToWaitersInOrder() {
    List<Integer> order = new ArrayList<>();
    mutex.acquire();
    for (int id : List.of(0, 1, 2)) {
      threads.startBlocked(
          "waiter",
          () -> {
            mutex.acquire();
            order.add(id);
            mutex.release();
          });
    }
    mutex.release();
    threads.joinAll();
    assertThat(order).containsExactly(0, 1, 2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void abandonmentIsToldOnceToTheNextWaiter(boolean byTThread) {
    CountDownLatch owned = new CountDownLatch(1);
    CountDownLatch end = new CountDownLatch(1);
    Runnable owner =
        () -> {
          mutex.acquire();
          mutex.acquire();
          owned.countDown();
          Await.open(end);
        };
    if (byTThread) {
      TThread.createAnonymousThread(owner).start();
    } else {
      threads.start("owner", owner::run);
    }
    Await.open(owned);
    for (TWaitResult expected : List.of(ABANDONED, SIGNALED)) {
      threads.startBlocked(
          "waiter",
          () -> {
            assertThat(mutex.waitFor()).isEqualTo(expected);
            mutex.release();
            assertThatThrownBy(mutex::release).isInstanceOf(IllegalMonitorStateException.class);
          });
    }
    end.countDown();
  }

  @Test
  void openingByNameDoesNotTakeIt() {
    try (TMutex first = new TMutex(true, "opened mutex")) {
      threads.run(
          () -> {
            try (TMutex second = new TMutex(true, "opened mutex")) {
              assertThat(second.waitFor(0)).isEqualTo(TIMEOUT);
            }
          });
      first.release();
    }
  }
}
