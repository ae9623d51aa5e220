package org.tthread.sysutils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.Waitable.INFINITE;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.kernel.Guard;
import org.tthread.syncobjs.TEvent;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Contention;
import org.tthread.tests.support.Threads;

class TMREWSyncTest {
  @RegisterExtension final Threads threads = new Threads();
  private final TMREWSync lock = new TMultiReadExclusiveWriteSynchronizer("index");

  /** Guarded by the lock alone. */
  private int value;

  @Test
  void readsNestAndAreShared() {
    lock.beginRead();
    lock.beginRead();
    assertThat(othersCanRead()).isTrue();
    lock.endRead();
    assertThat(othersCanWrite()).isFalse();
    lock.endRead();
    assertThat(othersCanWrite()).isTrue();
  }

  @Test
  void writesNestAndAWriterMayRead() {
    assertThat(lock.beginWrite()).isTrue();
    assertThat(lock.beginWrite()).isTrue();
    assertThat(lock.tryBeginWrite(0)).isTrue();
    lock.beginRead();
    lock.endWrite();
    lock.endWrite();
    assertThat(othersCanRead()).isFalse();
    lock.endWrite();
    assertThat(othersCanRead()).isTrue();
    assertThat(othersCanWrite()).isFalse();
    lock.endRead();
    assertThat(othersCanWrite()).isTrue();
  }

  @Test
  void theRevisionChangesWithEachOutermostWrite() {
    lock.readGuard().close();
    assertThat(lock.getRevisionLevel()).isZero();
    lock.beginWrite();
    write();
    lock.endWrite();
    assertThat(lock.getRevisionLevel()).isOne();
    write();
    assertThat(lock.getRevisionLevel()).isEqualTo(2);
  }

  @Test
  void aWaitingWriterBarsNewReadersButNotNestedOnes() {
    lock.beginRead();
    threads.startBlocked("writer", this::write);
    assertThat(othersCanRead()).isFalse();
    threads.startBlocked(
        "late reader",
        () -> {
          lock.beginRead();
          assertThat(value).isOne();
          lock.endRead();
        });
    assertThat(lock.tryBeginRead(0)).isTrue();
    lock.endRead();
    lock.endRead();
  }

  @Test
  void beginWriteIsFalseAfterWaitingForAWriter() {
    lock.beginWrite();
    threads.startBlocked("second", () -> assertThat(lock.beginWrite()).isFalse());
    lock.endWrite();
  }

  @Test
  void beginWriteIsTrueAfterWaitingForReadersOnly() {
    lock.beginRead();
    threads.startBlocked("writer", () -> assertThat(lock.beginWrite()).isTrue());
    lock.endRead();
  }

  @Test
  void aPromotedReaderGetsEveryReadHoldBack() {
    lock.beginRead();
    lock.beginRead();
    Thread writer = threads.startBlocked("writer", this::write);
    assertThat(lock.beginWrite()).isFalse();
    lock.endWrite();
    threads.join(writer);
    lock.endRead();
    assertThat(othersCanWrite()).isFalse();
    lock.endRead();
    assertThat(othersCanWrite()).isTrue();
  }

  /** 300 is more than the largest table of reader slots holds. */
  @ParameterizedTest
  @ValueSource(ints = {2, 5, 300})
  void readersThatPromoteTogetherSucceedInTurn(int readers) {
    CyclicBarrier allReading = new CyclicBarrier(readers);
    AtomicInteger undisturbed = new AtomicInteger();
    for (int i = 0; i < readers; i++) {
      threads.start(
          "reader " + i,
          () -> {
            lock.beginRead();
            allReading.await();
            boolean fresh = lock.beginWrite();
            assertThat(fresh).isEqualTo(value++ == 0);
            undisturbed.addAndGet(fresh ? 1 : 0);
            lock.endWrite();
            lock.endRead();
          });
    }
    threads.joinAll();
    assertThat(value).isEqualTo(readers);
    assertThat(undisturbed).hasValue(1);
  }

  @Test
  void aReaderBeyondTheSlotTableStillKeepsWritersOut() {
    CountDownLatch reading = new CountDownLatch(300);
    CountDownLatch leave = new CountDownLatch(1);
    for (int i = 0; i < 300; i++) {
      threads.start(
          "reader " + i,
          () -> {
            lock.beginRead();
            lock.beginRead();
            reading.countDown();
            leave.await();
            lock.endRead();
            lock.endRead();
          });
    }
    Await.open(reading);
    lock.beginRead();
    leave.countDown();
    threads.joinAll();
    assertThat(othersCanWrite()).isFalse();
    assertThat(lock.tryBeginWrite(0)).isTrue();
    lock.endWrite();
    threads.startBlocked("writer", this::write);
    lock.endRead();
  }

  @Test
  void aReaderBeyondTheSlotTableNestsPromotesAndKeepsTheLockFromBeingFreed() {
    TEvent leave = new TEvent(true, false);
    for (int i = 0; i < 300; i++) {
      threads.startBlocked(
          "reader",
          () -> {
            try (var held = lock.readGuard()) {
              leave.waitFor();
            }
          });
    }
    lock.beginRead();
    assertThat(lock.tryBeginWrite(0)).isFalse();
    leave.setEvent();
    threads.joinAll();
    assertThatThrownBy(lock::free).isInstanceOf(IllegalStateException.class);
    assertThat(lock.tryBeginWrite(0)).isTrue();
    lock.endWrite();
    lock.beginRead();
    lock.endRead();
    assertThat(othersCanWrite()).isFalse();
    lock.endRead();
    assertThat(othersCanWrite()).isTrue();
  }

  @Test
  void aWriterInALoopStarvesNoReader() {
    Contention.assertOvertakenOnlyOnce(
        threads, lock::beginWrite, lock::endWrite, lock::beginRead, lock::endRead);
  }

  @Test
  void aPromoterInALoopStarvesNobody() {
    Runnable promote =
        () -> {
          lock.beginRead();
          lock.beginWrite();
        };
    Runnable finish =
        () -> {
          lock.endWrite();
          lock.endRead();
        };
    Contention.assertOvertakenOnlyOnce(threads, promote, finish, lock::beginRead, lock::endRead);
    Contention.assertOvertakenOnlyOnce(threads, promote, finish, lock::beginWrite, lock::endWrite);
  }

  @Test
  void timedTriesLeaveNoTrace() {
    lock.beginRead();
    threads.run(
        () -> Contention.assertTimesOut(20, () -> lock.tryBeginWrite(Duration.ofMillis(20))));
    assertThat(othersCanRead()).isTrue();
    assertThat(lock.getRevisionLevel()).isZero();
    lock.beginWrite();
    threads.run(
        () -> {
          Contention.assertTimesOut(20, () -> lock.tryBeginRead(Duration.ofMillis(20)));
          Contention.assertTimesOut(20, () -> lock.tryBeginWrite(20));
        });
    lock.endWrite();
    lock.endRead();
    assertThat(othersCanWrite()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 10, INFINITE, Long.MAX_VALUE})
  void aTriedPromotionNeverLetsAnotherWriterIn(long timeout) {
    lock.beginRead();
    threads.startBlocked("writer", this::write);
    assertThat(lock.tryBeginWrite(timeout)).isFalse();
    assertThat(value).isZero();
    lock.endRead();
  }

  @Test
  void anEndlessTriedPromotionOutwaitsOtherReaders() {
    lock.beginRead();
    threads.startBlocked(
        "promoter",
        () -> {
          lock.beginRead();
          assertThat(lock.tryBeginWrite(INFINITE)).isTrue();
        });
    lock.endRead();
  }

  @Test
  void guardsHoldUntilClosed() {
    Guard reading = lock.readGuard();
    Guard writing = lock.writeGuard();
    assertThat(othersCanRead()).isFalse();
    writing.close();
    assertThat(othersCanWrite()).isFalse();
    reading.close();
    assertThat(othersCanWrite()).isTrue();
  }

  @Test
  void endingAnotherThreadsHoldThrowsAndNamesBoth() {
    String holder = Thread.currentThread().getName();
    lock.beginRead();
    lock.beginWrite();
    for (Runnable end : List.<Runnable>of(lock::endRead, lock::endWrite)) {
      threads.run(
          () ->
              assertThatThrownBy(end::run)
                  .isInstanceOf(IllegalMonitorStateException.class)
                  .hasMessageContainingAll("index", "other", holder));
    }
    lock.endWrite();
    assertThatThrownBy(lock::endWrite).isInstanceOf(IllegalMonitorStateException.class);
    lock.endRead();
    assertThatThrownBy(lock::endRead).isInstanceOf(IllegalMonitorStateException.class);
    assertThat(othersCanWrite()).isTrue();
  }

  @Test
  void onlyAnUnheldLockCanBeFreed() {
    lock.beginRead();
    assertThatIllegalStateException().isThrownBy(lock::free).withMessageContaining("index");
    assertThat(othersCanRead()).isTrue();
    lock.endRead();
    lock.beginWrite();
    assertThatIllegalStateException().isThrownBy(lock::free);
    lock.endWrite();
    lock.close();
    lock.free();
    List<Runnable> uses =
        List.of(
            lock::beginRead,
            lock::beginWrite,
            lock::endRead,
            lock::endWrite,
            () -> lock.tryBeginRead(0),
            () -> lock.tryBeginWrite(0));
    for (Runnable use : uses) {
      assertThatIllegalStateException().isThrownBy(use::run).withMessageContaining("freed");
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {INFINITE, 1})
  void writersExcludeEachOther(long timeout) {
    Contention.assertExcludes(threads, () -> lock.tryBeginWrite(timeout), lock::endWrite);
  }

  @Test
  void readersNeverSeeHalfAWrite() {
    int workers = 12;
    AtomicBoolean writing = new AtomicBoolean();
    CyclicBarrier start = new CyclicBarrier(workers);
    for (int t = 0; t < workers; t++) {
      threads.start(
          "worker " + t,
          () -> {
            start.await();
            for (int round = 0; round < 5000; round++) {
              lock.beginRead();
              int seen = value;
              assertThat(writing.get()).isFalse();
              if (round % 10 == 0) {
                assertThat(lock.beginWrite()).isEqualTo(value == seen);
                assertThat(writing.getAndSet(true)).isFalse();
                seen = ++value;
                writing.set(false);
                lock.endWrite();
              }
              assertThat(value).isEqualTo(seen);
              lock.endRead();
            }
          });
    }
    threads.joinAll();
    assertThat(value).isEqualTo(workers * 500);
  }

  private void write() {
    lock.beginWrite();
    value++;
    lock.endWrite();
  }

  private boolean othersCanRead() {
    return threads.call(
        () -> {
          boolean began = lock.tryBeginRead(0);
          if (began) {
            lock.endRead();
          }
          return began;
        });
  }

  private boolean othersCanWrite() {
    return threads.call(
        () -> {
          boolean began = lock.tryBeginWrite(0);
          if (began) {
            lock.endWrite();
          }
          return began;
        });
  }
}
