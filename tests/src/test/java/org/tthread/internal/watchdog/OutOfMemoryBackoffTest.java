package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.tthread.internal.support.HelperThreads;
import org.tthread.internal.support.OutOfMemoryBackoff;
import org.tthread.syncobjs.TMutex;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;

class OutOfMemoryBackoffTest {
  @Test
  void aWaiterThatReliedOnTheWatchdogLooksForItself() {
    assertThat(Jvm.run(Program.class).successOutput()).contains("ABANDONED");
  }

  /** Nothing announces the end of a plain thread, so only a look finds its mutex abandoned. */
  static final class Program {
    private Program() {}

    public static void main(String[] arguments) {
      TMutex mutex = new TMutex();
      CountDownLatch owned = new CountDownLatch(1);
      HelperThreads.start(
          "owner",
          () -> {
            mutex.acquire();
            owned.countDown();
            Await.until("the waiter is watched", () -> !Watchdog.get().watched.toList().isEmpty());
            OutOfMemoryBackoff.start(Duration.ofHours(1).toNanos());
          });
      Await.open(owned);
      System.out.println(mutex.waitFor());
    }
  }
}
