package org.tthread.internal.waiting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Windows.closeHandle;
import static org.tthread.windows.Windows.createMutex;

import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.internal.support.SpinLock;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Contention;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

/** No operation on an event, a mutex, a semaphore or a condition overlaps another. */
class WaitObjectTest {
  @RegisterExtension final Threads threads = new Threads();

  private void assertHeldBack(SpinLock busy, Task operation) {
    Contention.assertHeldBack(threads, busy, operation);
  }

  @Test
  void eachOperationWaitsForTheOneInProgress() {
    EventObject event = new EventObject(true, false);
    Stream.<Task>of(event::set, event::poll, event::reset, event::waiterCount, event::close)
        .forEach(operation -> assertHeldBack(event, operation));
    SemaphoreObject semaphore = new SemaphoreObject(0, 1);
    assertHeldBack(semaphore, () -> semaphore.release(1));
    assertHeldBack(semaphore, semaphore::count);
    ConditionObject condition = new ConditionObject();
    assertHeldBack(condition, condition::signal);
    assertHeldBack(condition, condition::join);
    MutexObject mutex = new MutexObject(false);
    assertHeldBack(mutex, mutex::recheck);
  }

  @Test
  void aMutexIsReleasedOnlyBetweenOperations() {
    MutexObject mutex = new MutexObject(true);
    Thread owner = Thread.currentThread();
    CountDownLatch busy = new CountDownLatch(1);
    threads.start(
        "busy",
        () -> {
          mutex.spinLock();
          busy.countDown();
          Await.until(
              "the owner waits", () -> Contention.awaitsSpinLock(owner) || mutex.owner() == null);
          Thread seen = mutex.owner();
          mutex.spinUnlock();
          assertThat(seen).isSameAs(owner);
        });
    Await.open(busy);
    assertThat(mutex.release()).isTrue();
  }

  @Test
  void aWaiterGivesUpOnlyBetweenOperations() {
    EventObject event = new EventObject(false, false);
    Thread waiter =
        threads.startBlocked(
            "waiter",
            () -> {
              try (Wait wait = new Wait(event, Long.MAX_VALUE).interruptible(true)) {
                event.await(wait);
              }
            });
    event.spinLock();
    waiter.interrupt();
    Await.until("it waits or ends", () -> !waiter.isAlive() || Contention.awaitsSpinLock(waiter));
    boolean heldBack = waiter.isAlive();
    event.spinUnlock();
    assertThat(heldBack).isTrue();
  }

  @Test
  void objectsThatAreAwaitedTogetherShareALockForJustThatLong()
      throws ReflectiveOperationException {
    Field field = WaitObject.class.getDeclaredField("GROUPS");
    field.setAccessible(true);
    SpinLock shared = (SpinLock) field.get(null);
    EventObject one = new EventObject(true, false);
    EventObject two = new EventObject(true, false);
    Thread waiter =
        threads.startBlocked(
            "waiter", () -> new MultipleWait(List.of(one, two), true).await(Long.MAX_VALUE));
    assertHeldBack(shared, one::set);
    assertHeldBack(two, two::set);
    threads.join(waiter);
    assertHeldBack(one, () -> new MultipleWait(List.of(one, two), false).await(0));
    assertHeldBack(shared, () -> new MultipleWait(List.of(one, two), false).await(0));
    shared.spinLock();
    try {
      threads.run(one::reset);
      threads.run(() -> new MultipleWait(List.of(one), false).await(0));
    } finally {
      shared.spinUnlock();
    }
  }

  @Test
  void aSignalTellsWhetherItHadAWaiter() {
    ConditionObject condition = new ConditionObject();
    assertThat(condition.signal()).isFalse();
    condition.join();
    assertThat(condition.signal()).isTrue();
    assertThat(condition.signal()).isFalse();
  }

  private static WeakReference<Object> ownAndClose() {
    Waitable mutex = createMutex(true);
    WeakReference<Object> object = new WeakReference<>(Handles.find(mutex));
    closeHandle(mutex);
    return object;
  }

  private static WeakReference<Object> ownUnderATakenName() {
    Waitable first = createMutex(false, "taken");
    MutexObject second = new MutexObject(true);
    closeHandle(new Waitable(NamedObjects.open("taken", second).object()) {});
    closeHandle(first);
    return new WeakReference<>(second);
  }

  @Test
  void anOwnerDoesNotKeepMutexesThatNobodyCanUse() {
    Worker owner =
        new Worker(self -> Await.collected(List.of(ownAndClose(), ownUnderATakenName())));
    owner.start();
    owner.waitFor();
    assertThat(owner.getFatalException()).isNull();
  }
}
