package org.tthread.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.syncobjs.TEvent;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

/** Bytes, unlike times, are the same on every run, so these are tests rather than benchmarks. */
class FootprintTest {
  private static final int COUNT = 10_000;

  @RegisterExtension final Threads threads = new Threads();

  private static long bytesEach(Runnable step) {
    var bean = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    step.run();
    long before = bean.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < COUNT; i++) {
      step.run();
    }
    return (bean.getCurrentThreadAllocatedBytes() - before) / COUNT;
  }

  private static long sizeOf(Supplier<Object> constructor) {
    List<Object> kept = new ArrayList<>(COUNT + 1);
    return bytesEach(() -> kept.add(constructor.get()));
  }

  @Test
  void locksAreSmall() {
    long reference = sizeOf(() -> new Object[100]) / 100;
    assumeTrue(reference == 4, "references are not compressed");
    assertThat(sizeOf(CriticalSection::new)).isBetween(16L, 48L);
    assertThat(sizeOf(TMREWSync::new)).isBetween(16L, 192L);
  }

  @Test
  void uncontendedLockingAllocatesNothing() {
    CriticalSection section = new CriticalSection();
    MutexLock mutex = new MutexLock();
    TMREWSync lock = new TMREWSync();
    assertThat(
            bytesEach(
                () -> {
                  try (var held = section.guard();
                      var read = lock.readGuard();
                      var write = lock.writeGuard()) {
                    mutex.enter();
                    mutex.leave();
                  }
                }))
        .isZero();
  }

  @Test
  void overlappingReadsAllocateNothingEvenAfterACrowdHasPassed() {
    TMREWSync lock = new TMREWSync();
    for (int others : new int[] {300, 7, 7, 7}) {
      TEvent leave = new TEvent(true, false);
      for (int i = 0; i < others; i++) {
        threads.startBlocked(
            "reader",
            () -> {
              try (var held = lock.readGuard()) {
                leave.waitFor();
              }
            });
      }
      long bytes = threads.call(() -> bytesEach(() -> lock.readGuard().close()));
      leave.setEvent();
      threads.joinAll();
      assertThat(bytes == 0).as("there is a slot beside %d others", others).isEqualTo(others < 8);
    }
  }

  @Test
  void readWriteLockKeepsNothingForThreadsThatHaveEnded() {
    TMREWSync lock = new TMREWSync();
    CyclicBarrier allReading = new CyclicBarrier(300);
    List<WeakReference<Thread>> readers = new ArrayList<>();
    for (int i = 0; i < allReading.getParties(); i++) {
      readers.add(
          new WeakReference<>(
              threads.start(
                  "reader",
                  () -> {
                    try (var held = lock.readGuard()) {
                      allReading.await();
                    }
                  })));
    }
    threads.joinAll();
    Await.collected(readers);
    assertThat(lock.tryBeginWrite(0)).isTrue();
  }
}
