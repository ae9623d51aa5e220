package org.tthread.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.Waitable.INFINITE;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.tests.support.Contention;
import org.tthread.tests.support.Threads;

class MutexLockTest {
  @RegisterExtension final Threads threads = new Threads();
  private final MutexLock lock = new MutexLock();

  @Test
  void hasNoRecursionAndNoOwner() {
    assertThat(lock.getLockCount()).isEqualTo(-1);
    lock.enter();
    assertThat(lock.tryEnter()).isFalse();
    threads.run(lock::leave);
    assertThat(lock.tryEnter()).isTrue();
  }

  @Test
  void leavingHandsTheLockToAWaiter() {
    lock.enter();
    threads.startBlocked("waiter", lock::enter);
    assertThat(lock.getLockCount()).isOne();
    lock.leave();
    assertThat(lock.tryEnter()).isFalse();
    threads.joinAll();
    assertThat(lock.getLockCount()).isZero();
  }

  @Test
  void aTimedOutEntryLeavesNoTrace() {
    lock.enter();
    Contention.assertTimesOut(20, () -> lock.tryEnter(Duration.ofMillis(20)));
    lock.leave();
    assertThat(lock.getLockCount()).isEqualTo(-1);
  }

  @Test
  void misuseThrowsAndChangesNothing() {
    assertThatThrownBy(lock::leave)
        .isInstanceOf(IllegalMonitorStateException.class)
        .hasMessageContainingAll("MutexLock", Thread.currentThread().getName());
    assertThat(lock.tryEnter()).isTrue();
    assertThatIllegalStateException().isThrownBy(lock::free).withMessageContaining("held");
    lock.leave();
    lock.close();
    lock.free();
    for (Runnable use : List.<Runnable>of(lock::enter, lock::tryEnter, lock::leave)) {
      assertThatIllegalStateException().isThrownBy(use::run).withMessageContaining("freed");
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {INFINITE, 1})
  void excludesUnderContention(long timeout) {
    Contention.assertExcludes(threads, () -> lock.tryEnter(timeout), lock::leave);
    assertThat(lock.getLockCount()).isEqualTo(-1);
  }

  @Test
  void closingFrees() {
    MutexLock closed = new MutexLock();
    closed.close();
    assertThatThrownBy(closed::enter).isInstanceOf(IllegalStateException.class);
  }
}
