package org.tthread.internal.watchdog;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.support.HelperThreads;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Wait;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;

/** On a large heap, running out of memory takes longer than the time between two looks. */
class SlowCollectionTest {
  @ParameterizedTest
  @ValueSource(strings = {"unwatched", "watched"})
  void aWaiterWithoutMemoryGoesBackToSleep(String when) {
    assertThat(Jvm.run(Program.class, when).successOutput()).contains("asleep");
  }

  /** Has a JVM of its own, since its watchdog rests for seconds afterwards. */
  static final class Program {
    private static final CountDownLatch failed = new CountDownLatch(1);

    public static void main(String[] arguments) {
      Blocker lock =
          new Blocker() {
            @Override
            public WaitKind kind() {
              if (arguments[0].equals("watched")) {
                return WaitKind.LOCK;
              }
              throw slowFailure();
            }

            @Override
            public List<Thread> holders() {
              throw slowFailure();
            }
          };
      Thread waiter =
          HelperThreads.start(
              "waiter", () -> new EventObject(true, false).await(new Wait(lock, Timeouts.FOREVER)));
      Await.open(failed);
      Await.blocked(waiter);
      System.out.println("asleep");
    }

    private static Error slowFailure() {
      sleepUninterruptibly(Duration.ofMillis(550));
      failed.countDown();
      return new OutOfMemoryError("after a long collection");
    }
  }
}
