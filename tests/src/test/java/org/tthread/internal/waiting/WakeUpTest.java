package org.tthread.internal.waiting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.deallocateHWnd;
import static org.tthread.windows.Messages.sendMessage;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.WAIT_ABANDONED;
import static org.tthread.windows.Windows.createMutex;
import static org.tthread.windows.Windows.releaseMutex;
import static org.tthread.windows.Windows.waitForSingleObject;

import java.lang.reflect.Field;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.internal.locks.AbstractSection;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.Waitable;
import org.tthread.syncobjs.TEvent;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Contention;
import org.tthread.tests.support.NoWatchdog;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;
import org.tthread.windows.HWND;

/**
 * Whoever makes a lock or an object available wakes its waiters, with no help from the watchdog.
 */
class WakeUpTest {
  @RegisterExtension final Threads threads = new Threads();

  private final Duration delay = Deadlocks.getDelay();
  private final CriticalSection section = new CriticalSection();

  @BeforeEach
  void watchAtOnce() {
    Deadlocks.setDelay(Duration.ZERO);
  }

  @AfterEach
  void restore() {
    Deadlocks.setDelay(delay);
  }

  private void assertWakes(Runnable action, Thread... sleepers) {
    try (NoWatchdog alone = new NoWatchdog(sleepers)) {
      action.run();
      Stream.of(sleepers).forEach(threads::join);
    }
  }

  private Thread contender() {
    return threads.startBlocked("contender", () -> section.guard().close());
  }

  @Test
  void eachLeaverWakesTheNext() {
    section.enter();
    assertWakes(section::leave, contender(), contender(), contender());
  }

  @Test
  void aLeaverWakesAWaiterThatWasPassedOver() {
    Await.until(
        "a waiter is passed over",
        () -> {
          section.enter();
          Thread waiter = contender();
          new NoWatchdog(waiter).close();
          section.leave();
          section.enter();
          boolean passedOver = section.getLockCount() > 0;
          if (passedOver) {
            Await.until("it has lost its race", () -> Contention.sleepsAsStarvingWaiter(waiter));
            assertWakes(section::leave, waiter);
          } else {
            section.leave();
          }
          return passedOver;
        });
  }

  @Test
  void waitersFailOneAfterTheOtherOnceTheSectionIsFreed() throws ReflectiveOperationException {
    section.enter();
    Task refused = () -> assertThatThrownBy(section::enter).hasMessageContaining("freed");
    Thread[] waiters = {threads.startBlocked("one", refused), threads.startBlocked("two", refused)};
    Field holds = AbstractSection.class.getDeclaredField("holds");
    holds.setAccessible(true);
    try (NoWatchdog alone = new NoWatchdog(waiters)) {
      holds.setInt(section, 0); // As after a leave that has overlooked them.
      section.free();
      threads.joinAll();
    }
  }

  @Test
  void theLastReaderWakesTheWriter() {
    TMREWSync lock = new TMREWSync();
    lock.beginRead();
    assertWakes(lock::endRead, threads.startBlocked("writer", () -> lock.writeGuard().close()));
  }

  @Test
  void aThreadThatEndsWakesTheWaitersOfEachMutexThatItStillOwns() {
    List<Waitable> mutexes = Stream.generate(() -> createMutex(false)).limit(5).toList();
    TEvent owns = new TEvent(true, false);
    TEvent end = new TEvent(true, false);
    Worker.started(
        self -> {
          mutexes.forEach(mutex -> waitForSingleObject(mutex, INFINITE));
          releaseMutex(mutexes.get(2));
          releaseMutex(mutexes.get(4));
          owns.setEvent();
          end.waitFor();
        });
    owns.waitFor();
    Thread[] waiters =
        Stream.of(0, 1, 3)
            .map(
                i ->
                    threads.startBlocked(
                        "waiter",
                        () ->
                            assertThat(waitForSingleObject(mutexes.get(i), INFINITE))
                                .isEqualTo(WAIT_ABANDONED)))
            .toArray(Thread[]::new);
    assertWakes(end::setEvent, waiters);
  }

  @Test
  void aNewcomerServesTheQueueOfAMutexWhoseOwnerHasEnded() {
    TEvent end = new TEvent(true, false);
    Waitable mutex = createMutex(false);
    Thread owner =
        threads.startBlocked(
            "owner",
            () -> {
              waitForSingleObject(mutex, INFINITE);
              end.waitFor();
            });
    AtomicInteger outcome = new AtomicInteger();
    Thread waiter =
        threads.startBlocked("waiter", () -> outcome.set(waitForSingleObject(mutex, INFINITE)));
    assertWakes(
        () -> {
          end.setEvent();
          threads.join(owner);
          waitForSingleObject(mutex, 0);
        },
        waiter);
    assertThat(outcome).hasValue(WAIT_ABANDONED);
  }

  @Test
  void destroyingAReceiverWakesItsSenders() {
    threads.run(
        () -> {
          HWND hwnd = allocateHWnd(message -> {});
          Thread sender = threads.startBlocked("sender", () -> sendMessage(hwnd, WM_USER, 0, 0));
          assertWakes(() -> deallocateHWnd(hwnd), sender);
        });
  }
}
