package org.tthread.syncobjs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.TWaitResult.SIGNALED;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Threads;

class LightweightTest {
  @RegisterExtension final Threads threads = new Threads();

  @Test
  void theEventStaysSetUntilReset() {
    assertThat(new TLightweightEvent(true).isSet()).isTrue();
    TLightweightEvent event = new TLightweightEvent();
    threads.startBlocked("waiter", () -> assertThat(event.waitFor()).isEqualTo(SIGNALED));
    assertThat(event.getBlockedCount()).isEqualTo(1);
    event.setEvent();
    assertThat(event.getBlockedCount()).isZero();
    assertThat(event.isSet()).isTrue();
    assertThat(event.waitFor(0)).isEqualTo(SIGNALED);
    event.resetEvent();
    assertThat(event.isSet()).isFalse();
  }

  @Test
  void readsShareAndNestPastAWaitingWriter() {
    TLightweightMREW lock = new TLightweightMREW();
    lock.beginRead();
    threads.run(
        () -> {
          assertThat(lock.tryBeginWrite(1)).isFalse();
          assertThat(lock.tryBeginRead()).isTrue();
          lock.endRead();
        });
    assertThatThrownBy(lock::beginWrite).isInstanceOf(ELockRecursionException.class);
    assertThat(lock.tryBeginWrite()).isFalse();
    threads.startBlocked(
        "writer",
        () -> {
          lock.beginWrite();
          lock.endWrite();
        });
    assertThat(lock.tryBeginRead()).isTrue();
    lock.endRead();
    lock.endRead();
    assertThatThrownBy(lock::endRead).isInstanceOf(IllegalMonitorStateException.class);
  }

  @Test
  void aWriterExcludesEvenItself() {
    TLightweightMREW lock = new TLightweightMREW();
    lock.beginWrite();
    assertThat(lock.tryBeginWrite()).isFalse();
    assertThat(lock.tryBeginRead()).isFalse();
    assertThatThrownBy(lock::beginRead).isInstanceOf(ELockRecursionException.class);
    threads.run(
        () -> {
          assertThat(lock.tryBeginRead(Duration.ofMillis(1))).isFalse();
          assertThat(lock.tryBeginWrite()).isFalse();
          assertThatThrownBy(lock::endWrite).isInstanceOf(IllegalMonitorStateException.class);
        });
    lock.endWrite();
    assertThatThrownBy(lock::endWrite).isInstanceOf(IllegalMonitorStateException.class);
  }

  @Test
  void theSpinLockExcludesEvenItsOwner() {
    TSpinLock lock = new TSpinLock();
    lock.enter();
    assertThatThrownBy(lock::enter).isInstanceOf(ELockRecursionException.class);
    assertThat(lock.tryEnter()).isFalse();
    assertThat(lock.isLockedByCurrentThread()).isTrue();
    threads.run(
        () -> {
          assertThat(lock.isLocked()).isTrue();
          assertThat(lock.isLockedByCurrentThread()).isFalse();
          assertThat(lock.tryEnter(1)).isFalse();
          assertThatThrownBy(lock::exit).isInstanceOf(IllegalMonitorStateException.class);
        });
    threads.startBlocked(
        "waiter",
        () -> {
          lock.enter();
          lock.exit();
        });
    lock.exit();
    threads.joinAll();
    assertThat(lock.isLocked()).isFalse();
  }

  @Test
  void aSpinWaitCountsItsRoundsAndComesToYield() {
    TSpinWait wait = new TSpinWait();
    for (int i = 0; i < 32; i++) {
      wait.spinCycle();
    }
    assertThat(wait.getCount()).isEqualTo(32);
    assertThat(wait.nextSpinCycleWillYield()).isTrue();
    wait.reset();
    assertThat(wait.getCount()).isZero();
  }

  @Test
  void spinUntilPollsUntilTrueOrLate() {
    AtomicInteger polls = new AtomicInteger();
    assertThat(TSpinWait.spinUntil(() -> polls.incrementAndGet() < 0, 0)).isFalse();
    assertThat(polls.get()).isEqualTo(1);
    TSpinWait.spinUntil(() -> polls.incrementAndGet() == 35);
    assertThat(polls.get()).isEqualTo(35);
    assertThat(TSpinWait.spinUntil(() -> true, Duration.ZERO)).isTrue();
    assertThatThrownBy(() -> TSpinWait.spinUntil(() -> true, -2))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
