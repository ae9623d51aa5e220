package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.invoke.MethodHandles;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

class SupportTest {
  @RegisterExtension final Threads threads = new Threads();

  @Test
  void aNapKeepsAnInterrupt() {
    threads.run(
        () -> {
          Parker.nap();
          assertThat(Thread.currentThread().isInterrupted()).isFalse();
          Thread.currentThread().interrupt();
          Parker.nap();
          assertThat(Thread.currentThread().isInterrupted()).isTrue();
        });
  }

  @Test
  @SuppressWarnings("ThreadPriorityCheck")
  void aHelperNeitherKeepsTheJvmAliveNorSharesItsStartersPriority() throws InterruptedException {
    Thread[] helper = new Thread[1];
    Thread starter = new Thread(() -> helper[0] = HelperThreads.start("helper", () -> {}));
    starter.setDaemon(false);
    starter.setPriority(Thread.MIN_PRIORITY);
    starter.start();
    starter.join();
    assertThat(helper[0].isDaemon()).isTrue();
    assertThat(helper[0].getPriority()).isEqualTo(Thread.NORM_PRIORITY);
  }

  private static boolean initialized;

  static final class Lazy {
    static {
      initialized = true;
    }

    private Lazy() {}
  }

  @Test
  void preloadingInitializes() {
    Preload.initialize(MethodHandles.lookup(), Lazy.class);
    assertThat(initialized).isTrue();
  }

  @Test
  void aSpinLockKeepsOthersOutUntilItIsUnlocked() {
    SpinLock lock = new SpinLock();
    lock.spinLock();
    Thread other = threads.start("other", lock::spinLock);
    Await.until("it has backed off", () -> other.getState() == Thread.State.TIMED_WAITING);
    lock.spinUnlock();
  }

  @Test
  void noDurationIsMistakenForInfinite() {
    assertThat(Timeouts.toMillis(Duration.ofMillis(7))).isEqualTo(7);
    assertThat(Timeouts.toMillis(Duration.ofMillis(0xFFFFFFFFL))).isEqualTo(0x100000000L);
  }

  @Test
  void theRecentOnesAreKeptUpToTheCapacity() {
    RecentItems<Integer> recent = new RecentItems<>(3);
    IntStream.range(0, 5).forEach(recent::add);
    assertThat(recent.toList()).containsExactly(2, 3, 4);
  }
}
