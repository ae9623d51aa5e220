package org.tthread.syncobjs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.kernel.TWaitResult;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

class AbandonmentTest {
  @RegisterExtension final Threads threads = new Threads();

  @Test
  void mutexOfAThreadThatEndedUnannouncedGoesToItsWaiterAndNotToANewcomer() {
    TMutex mutex = new TMutex();
    TEvent end = new TEvent();
    CountDownLatch polled = new CountDownLatch(1);
    Thread owner =
        threads.startBlocked(
            "owner",
            () -> {
              mutex.acquire();
              end.waitFor();
            });
    threads.startBlocked(
        "waiter",
        () -> {
          assertThat(mutex.waitFor()).isEqualTo(TWaitResult.ABANDONED);
          Await.open(polled);
        });
    end.setEvent();
    threads.join(owner);
    assertThat(mutex.waitFor(0)).isEqualTo(TWaitResult.TIMEOUT);
    polled.countDown();
  }

  @Test
  void acquireThatGetsNothingBecauseOfAFreeThrows() {
    TSemaphore semaphore = new TSemaphore(0, 1);
    threads.startBlocked(
        "waiter",
        () -> assertThatThrownBy(semaphore::acquire).isInstanceOf(IllegalStateException.class));
    semaphore.free();
  }
}
