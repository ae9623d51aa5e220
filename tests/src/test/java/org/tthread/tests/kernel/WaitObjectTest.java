package org.tthread.tests.kernel;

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
import org.tthread.internal.support.Latch;
import org.tthread.internal.waiting.ConditionObject;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Handles;
import org.tthread.internal.waiting.MutexObject;
import org.tthread.internal.waiting.Namespace;
import org.tthread.internal.waiting.SemaphoreObject;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitGroup;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

/** No operation on an event, a mutex, a semaphore or a condition overlaps another. */
class WaitObjectTest {
  @RegisterExtension final Threads threads = new Threads();

  private void assertHeldBack(Latch busy, Task operation) {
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
          mutex.latch();
          busy.countDown();
          Await.until(
              "the owner waits", () -> Contention.awaitsLatch(owner) || mutex.owner() == null);
          Thread seen = mutex.owner();
          mutex.unlatch();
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
    event.latch();
    waiter.interrupt();
    Await.until("it waits or ends", () -> !waiter.isAlive() || Contention.awaitsLatch(waiter));
    boolean heldBack = waiter.isAlive();
    event.unlatch();
    assertThat(heldBack).isTrue();
  }

  @Test
  void objectsThatAreAwaitedTogetherShareALockForJustThatLong()
      throws ReflectiveOperationException {
    Field field = WaitObject.class.getDeclaredField("GROUPS");
    field.setAccessible(true);
    Latch shared = (Latch) field.get(null);
    EventObject one = new EventObject(true, false);
    EventObject two = new EventObject(true, false);
    Thread waiter =
        threads.startBlocked(
            "waiter", () -> new WaitGroup(List.of(one, two), true).await(Long.MAX_VALUE));
    assertHeldBack(shared, one::set);
    assertHeldBack(two, two::set);
    threads.join(waiter);
    assertHeldBack(one, () -> new WaitGroup(List.of(one, two), false).await(0));
    assertHeldBack(shared, () -> new WaitGroup(List.of(one, two), false).await(0));
    shared.latch();
    try {
      threads.run(one::reset);
      threads.run(() -> new WaitGroup(List.of(one), false).await(0));
    } finally {
      shared.unlatch();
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
    closeHandle(new Waitable(Namespace.open("taken", second).object()) {});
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
