package org.tthread.syncobjs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.TWaitResult.ABANDONED;
import static org.tthread.kernel.TWaitResult.SIGNALED;
import static org.tthread.kernel.TWaitResult.TIMEOUT;
import static org.tthread.kernel.Waitable.INFINITE;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.TWaitResult;
import org.tthread.tests.support.Threads;

class TConditionVariableTest {
  @RegisterExtension final Threads threads = new Threads();
  private final TConditionVariableCS forSection = new TConditionVariableCS();
  private final TConditionVariableMutex forMutex = new TConditionVariableMutex();
  private final TCriticalSection section = new TCriticalSection();
  private final TMutex mutex = new TMutex();

  enum Kind {
    SECTION,
    MUTEX
  }

  private TSynchroObject lock(Kind kind) {
    return kind == Kind.MUTEX ? mutex : section;
  }

  private TConditionVariable condition(Kind kind) {
    return kind == Kind.MUTEX ? forMutex : forSection;
  }

  private TWaitResult waitFor(Kind kind, long timeoutMs) {
    return kind == Kind.MUTEX
        ? forMutex.waitFor(mutex, timeoutMs)
        : forSection.waitFor(section, timeoutMs);
  }

  /** Waits with two holds, and checks that exactly two come back. */
  private void expect(Kind kind, long timeoutMs, TWaitResult expected) {
    lock(kind).acquire();
    lock(kind).acquire();
    assertThat(waitFor(kind, timeoutMs)).isEqualTo(expected);
    lock(kind).release();
    lock(kind).release();
    assertThatThrownBy(lock(kind)::release).isInstanceOf(IllegalMonitorStateException.class);
  }

  @ParameterizedTest
  @EnumSource
  void releaseWakesOnlyTheLongestWaiter(Kind kind) {
    Thread first = threads.startBlocked("first", () -> expect(kind, INFINITE, SIGNALED));
    threads.startBlocked("second", () -> expect(kind, INFINITE, ABANDONED));
    condition(kind).release();
    threads.join(first);
    condition(kind).close();
    assertThatThrownBy(condition(kind)::release).isInstanceOf(IllegalStateException.class);
  }

  @ParameterizedTest
  @EnumSource
  void releaseAllWakesEveryWaiter(Kind kind) {
    threads.startBlocked("first", () -> expect(kind, INFINITE, SIGNALED));
    threads.startBlocked("second", () -> expect(kind, INFINITE, SIGNALED));
    condition(kind).releaseAll();
  }

  @ParameterizedTest
  @EnumSource
  void aReleaseWithNoWaiterIsForgotten(Kind kind) {
    condition(kind).release();
    condition(kind).releaseAll();
    expect(kind, 0, TIMEOUT);
    expect(kind, 2, TIMEOUT);
  }

  @ParameterizedTest
  @EnumSource
  void aRefusedWaitTakesNoRelease(Kind kind) {
    assertThatThrownBy(() -> waitFor(kind, INFINITE))
        .isInstanceOf(IllegalMonitorStateException.class);
    lock(kind).acquire();
    assertThatThrownBy(() -> waitFor(kind, -2)).isInstanceOf(IllegalArgumentException.class);
    lock(kind).release();
    threads.startBlocked("waiter", () -> expect(kind, INFINITE, SIGNALED));
    condition(kind).release();
  }

  @ParameterizedTest
  @EnumSource
  void takingTurnsLosesNoRelease(Kind kind) {
    AtomicInteger turn = new AtomicInteger();
    for (int side : List.of(0, 1)) {
      threads.start(
          "side " + side,
          () -> {
            for (int i = 0; i < 500; i++) {
              lock(kind).acquire();
              while (turn.get() % 2 != side) {
                waitFor(kind, INFINITE);
              }
              turn.incrementAndGet();
              condition(kind).release();
              lock(kind).release();
            }
          });
    }
    threads.joinAll();
    assertThat(turn.get()).isEqualTo(1000);
  }

  @Test
  void aMutexAbandonedDuringTheWaitIsReported() {
    threads.startBlocked("waiter", () -> expect(Kind.MUTEX, INFINITE, ABANDONED));
    threads.run(
        () -> {
          mutex.acquire();
          forMutex.release();
        });
  }

  @Test
  void worksOnAKernelSection() {
    CriticalSection kernel = new CriticalSection();
    try (var held = kernel.guard()) {
      assertThat(forSection.waitFor(kernel, Duration.ofMillis(1))).isEqualTo(TIMEOUT);
      assertThat(kernel.getRecursionCount()).isEqualTo(1);
    }
  }
}
