package org.tthread.windows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.windows.Interlocked.interlockedCompareExchange;
import static org.tthread.windows.Interlocked.interlockedCompareExchange64;
import static org.tthread.windows.Interlocked.interlockedCompareExchangePointer;
import static org.tthread.windows.Interlocked.interlockedDecrement;
import static org.tthread.windows.Interlocked.interlockedDecrement64;
import static org.tthread.windows.Interlocked.interlockedExchange;
import static org.tthread.windows.Interlocked.interlockedExchange64;
import static org.tthread.windows.Interlocked.interlockedExchangeAdd;
import static org.tthread.windows.Interlocked.interlockedExchangeAdd64;
import static org.tthread.windows.Interlocked.interlockedExchangePointer;
import static org.tthread.windows.Interlocked.interlockedIncrement;
import static org.tthread.windows.Interlocked.interlockedIncrement64;
import static org.tthread.windows.Messages.QS_ALLINPUT;
import static org.tthread.windows.Windows.ERROR_ALREADY_EXISTS;
import static org.tthread.windows.Windows.ERROR_INVALID_HANDLE;
import static org.tthread.windows.Windows.ERROR_INVALID_PARAMETER;
import static org.tthread.windows.Windows.ERROR_NOT_OWNER;
import static org.tthread.windows.Windows.ERROR_SUCCESS;
import static org.tthread.windows.Windows.ERROR_TOO_MANY_POSTS;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.MAXIMUM_WAIT_OBJECTS;
import static org.tthread.windows.Windows.WAIT_ABANDONED;
import static org.tthread.windows.Windows.WAIT_FAILED;
import static org.tthread.windows.Windows.WAIT_OBJECT_0;
import static org.tthread.windows.Windows.WAIT_TIMEOUT;
import static org.tthread.windows.Windows.closeHandle;
import static org.tthread.windows.Windows.createEvent;
import static org.tthread.windows.Windows.createMutex;
import static org.tthread.windows.Windows.createSemaphore;
import static org.tthread.windows.Windows.deleteCriticalSection;
import static org.tthread.windows.Windows.enterCriticalSection;
import static org.tthread.windows.Windows.getLastError;
import static org.tthread.windows.Windows.initializeCriticalSectionAndSpinCount;
import static org.tthread.windows.Windows.leaveCriticalSection;
import static org.tthread.windows.Windows.msgWaitForMultipleObjects;
import static org.tthread.windows.Windows.pulseEvent;
import static org.tthread.windows.Windows.releaseMutex;
import static org.tthread.windows.Windows.releaseSemaphore;
import static org.tthread.windows.Windows.resetEvent;
import static org.tthread.windows.Windows.setCriticalSectionSpinCount;
import static org.tthread.windows.Windows.setEvent;
import static org.tthread.windows.Windows.setLastError;
import static org.tthread.windows.Windows.tryEnterCriticalSection;
import static org.tthread.windows.Windows.waitForMultipleObjects;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

class WaitsTest {
  @RegisterExtension final Threads threads = new Threads();

  @Test
  void aSemaphoreReleasesAsManyWaitersAsItWasGiven() {
    Waitable semaphore = createSemaphore(0, 5);
    List<Thread> waiters =
        Stream.generate(() -> threads.startBlocked("waiter", () -> Win32.take(semaphore)))
            .limit(4)
            .toList();
    assertThat(releaseSemaphore(semaphore, 3)).isZero();
    waiters.subList(0, 3).forEach(threads::join);
    assertThat(waiters.get(3).isAlive()).isTrue();
    assertThat(releaseSemaphore(semaphore, 2)).isZero();
    assertThat(releaseSemaphore(semaphore, 1)).isOne();
  }

  @Test
  void aPulseReleasesEveryWaiterOfAManualEvent() {
    Waitable event = createEvent(true, false);
    Waitable[] both = {createEvent(true, false), event};
    for (int i = 0; i < 3; i++) {
      threads.startBlocked(
          "waiter", () -> assertThat(waitForMultipleObjects(both, false, INFINITE)).isOne());
    }
    pulseEvent(event);
    threads.joinAll();
    assertThat(Win32.poll(event)).isEqualTo(WAIT_TIMEOUT);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void timeoutsThatRaceWithSignalsLoseNoneAndInventNone(boolean all) {
    int signals = 300;
    Waitable semaphore = createSemaphore(0, signals);
    Waitable[] both = {semaphore, createEvent(true, all)};
    AtomicInteger taken = new AtomicInteger();
    for (int i = 0; i < 3; i++) {
      threads.start(
          "taker",
          () -> {
            while (taken.get() < signals) {
              if (waitForMultipleObjects(both, all, Duration.ofNanos(200_000)) == WAIT_OBJECT_0) {
                taken.incrementAndGet();
              }
            }
          });
    }
    for (int i = 1; i <= signals; i++) {
      int given = i;
      assertThat(releaseSemaphore(semaphore, 1)).isZero();
      Await.until("it is taken", () -> taken.get() >= given);
    }
    threads.joinAll();
    assertThat(taken).hasValue(signals);
    assertThat(Win32.poll(semaphore)).isEqualTo(WAIT_TIMEOUT);
  }

  @Test
  void waitAllsInOppositeOrderExcludeEachOtherAndNeverDeadlock() {
    Waitable a = createMutex(false);
    Waitable b = createMutex(false);
    int[] count = {0};
    for (Waitable[] order : List.of(Win32.list(a, b), Win32.list(b, a))) {
      threads.start(
          "diner",
          () -> {
            for (int i = 0; i < 2000; i++) {
              assertThat(waitForMultipleObjects(order, true, INFINITE)).isZero();
              count[0]++;
              assertThat(releaseMutex(order[0]) && releaseMutex(order[1])).isTrue();
            }
          });
    }
    threads.joinAll();
    assertThat(count[0]).isEqualTo(4000);
  }

  @Test
  void aThreadsHandleIsSignalledForGoodAfterItsMutexesAreAbandoned() {
    Waitable mutex = createMutex(false);
    Worker worker = new Worker(self -> Win32.take(mutex));
    Waitable handle = worker.getHandle();
    assertThat(Win32.poll(handle)).isEqualTo(WAIT_TIMEOUT);
    Win32.assertFails(ERROR_INVALID_HANDLE, () -> setEvent(handle));
    worker.start();
    Win32.take(handle);
    Win32.assertFails(ERROR_INVALID_HANDLE, () -> resetEvent(handle));
    assertThat(waitForMultipleObjects(Win32.list(handle, mutex), true, 0))
        .isEqualTo(WAIT_ABANDONED);
    assertThat(Win32.poll(handle)).isZero();
    assertThat(releaseMutex(mutex)).isTrue();
  }

  @Test
  void aNameSharesAnObjectUntilItsLastHandleIsClosed() {
    Waitable first = createEvent(true, false, "WaitsTest");
    assertThat(getLastError()).isEqualTo(ERROR_SUCCESS);
    Waitable second = createEvent(false, true, "WaitsTest");
    assertThat(getLastError()).isEqualTo(ERROR_ALREADY_EXISTS);
    assertThat(Win32.poll(second)).isEqualTo(WAIT_TIMEOUT);
    Win32.assertFails(ERROR_INVALID_HANDLE, () -> createMutex(false, "WaitsTest") != null);
    Win32.assertFails(
        ERROR_INVALID_PARAMETER,
        () -> waitForMultipleObjects(Win32.list(first, second), true, 0) != WAIT_FAILED);
    setEvent(first);
    closeHandle(first);
    assertThat(Win32.poll(second)).isZero();
    closeHandle(second);

    Waitable mutex = createMutex(false, "WaitsTest");
    assertThat(getLastError()).isEqualTo(ERROR_SUCCESS);
    Waitable notOwned = createMutex(true, "WaitsTest");
    Win32.assertFails(ERROR_NOT_OWNER, () -> releaseMutex(notOwned));
    assertThat(closeHandle(mutex) && closeHandle(notOwned)).isTrue();
  }

  @Test
  void badHandlesFailAndChangeNothing() {
    Waitable closed = createEvent(true, true);
    closeHandle(closed);
    Waitable event = createEvent(false, true);
    Waitable semaphore = createSemaphore(1, 2);
    for (Waitable bad : Win32.list(null, closed, semaphore)) {
      Win32.assertFails(ERROR_INVALID_HANDLE, () -> setEvent(bad));
      Win32.assertFails(ERROR_INVALID_HANDLE, () -> resetEvent(bad));
      Win32.assertFails(ERROR_INVALID_HANDLE, () -> pulseEvent(bad));
      Win32.assertFails(ERROR_INVALID_HANDLE, () -> releaseMutex(bad));
    }
    Win32.assertFails(ERROR_INVALID_HANDLE, () -> releaseSemaphore(event, 1) != -1);
    for (Waitable bad : Win32.list(null, closed)) {
      Win32.assertFails(ERROR_INVALID_HANDLE, () -> closeHandle(bad));
      Win32.assertFails(
          ERROR_INVALID_HANDLE,
          () -> waitForMultipleObjects(Win32.list(event, bad), false, 0) != WAIT_FAILED);
    }
    assertThat(Win32.poll(event)).isZero();
    assertThat(releaseSemaphore(semaphore, 1)).isOne();
  }

  @Test
  void badCountsAndListsFailAndChangeNothing() {
    Waitable[] many =
        Stream.generate(() -> createEvent(false, true)).limit(65).toArray(Waitable[]::new);
    Waitable[] most = Arrays.copyOf(many, MAXIMUM_WAIT_OBJECTS);
    for (Waitable[] bad : Arrays.asList(null, Win32.list(), many, Win32.list(many[0], many[0]))) {
      Win32.assertFails(
          ERROR_INVALID_PARAMETER, () -> waitForMultipleObjects(bad, true, 0) != WAIT_FAILED);
    }
    Win32.assertFails(
        ERROR_INVALID_PARAMETER,
        () -> msgWaitForMultipleObjects(most, false, 0, QS_ALLINPUT) != WAIT_FAILED);
    assertThat(waitForMultipleObjects(most, true, 0)).isZero();

    for (int[] counts : new int[][] {{-1, 1}, {0, 0}, {2, 1}}) {
      Win32.assertFails(
          ERROR_INVALID_PARAMETER, () -> createSemaphore(counts[0], counts[1]) != null);
    }
    Waitable semaphore = createSemaphore(1, 2);
    Win32.assertFails(ERROR_INVALID_PARAMETER, () -> releaseSemaphore(semaphore, 0) != -1);
    Win32.assertFails(
        ERROR_TOO_MANY_POSTS, () -> releaseSemaphore(semaphore, Integer.MAX_VALUE) != -1);
    assertThat(releaseSemaphore(semaphore, 1)).isOne();
  }

  @Test
  void theLastErrorBelongsToItsThread() {
    Waitable mutex = createMutex(true);
    setLastError(42);
    threads.run(
        () -> {
          assertThat(getLastError()).isEqualTo(ERROR_SUCCESS);
          Win32.assertFails(ERROR_NOT_OWNER, () -> releaseMutex(mutex));
        });
    assertThat(releaseMutex(mutex)).isTrue();
    assertThat(getLastError()).isEqualTo(42);
  }

  @Test
  void interlockedCallsReturnWhatWin32Returns() {
    AtomicInteger small = new AtomicInteger();
    assertThat(
            List.of(
                interlockedIncrement(small),
                interlockedExchangeAdd(small, 4),
                interlockedDecrement(small),
                interlockedExchange(small, 7),
                interlockedCompareExchange(small, 8, 0),
                interlockedCompareExchange(small, 9, 7),
                small.get()))
        .containsExactly(1, 1, 4, 4, 7, 7, 9);
    AtomicLong big = new AtomicLong();
    assertThat(
            List.of(
                interlockedIncrement64(big),
                interlockedExchangeAdd64(big, 4),
                interlockedDecrement64(big),
                interlockedExchange64(big, 7),
                interlockedCompareExchange64(big, 8, 0),
                interlockedCompareExchange64(big, 9, 7),
                big.get()))
        .containsExactly(1L, 1L, 4L, 4L, 7L, 7L, 9L);
    AtomicReference<String> pointer = new AtomicReference<>("a");
    assertThat(
            List.of(
                interlockedExchangePointer(pointer, "b"),
                interlockedCompareExchangePointer(pointer, "c", "a"),
                interlockedCompareExchangePointer(pointer, "d", "b"),
                pointer.get()))
        .containsExactly("a", "b", "b", "d");
  }

  @Test
  void theSectionCallsActOnTheSection() {
    CriticalSection section = initializeCriticalSectionAndSpinCount(40);
    assertThat(setCriticalSectionSpinCount(section, 50)).isEqualTo(40);
    enterCriticalSection(section);
    assertThat(threads.call(() -> tryEnterCriticalSection(section))).isFalse();
    leaveCriticalSection(section);
    deleteCriticalSection(section);
    assertThatThrownBy(() -> enterCriticalSection(section)).hasMessageContaining("freed");
  }
}
