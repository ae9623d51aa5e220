package org.tthread.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.closeHandle;
import static org.tthread.windows.Windows.createMutex;
import static org.tthread.windows.Windows.waitForSingleObject;

import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import javax.management.JMX;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Snapshot.LockState;
import org.tthread.diagnostics.Snapshot.PendingCall;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.Waitable;
import org.tthread.syncobjs.TEvent;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

class InspectorTest {
  @RegisterExtension final Threads threads = new Threads();

  private static Optional<LockState> listed(Object lock) {
    return Inspector.snapshot().locks().stream()
        .filter(each -> each.name().equals(lock.toString()))
        .findAny();
  }

  private static void awaitWaiters(Object lock, int count) {
    Await.until(
        "the waiters are listed",
        () -> listed(lock).filter(state -> state.waiters().size() == count).isPresent());
  }

  @Test
  void namedLocksAreListedFromCreationUntilFreed() {
    CriticalSection section = new CriticalSection("fresh", 77);
    TMREWSync lock = new TMREWSync("fresh");
    assertThat(listed(section))
        .contains(
            new LockState(
                "CriticalSection \"fresh\"",
                -1,
                0,
                null,
                List.of(),
                0,
                List.of(),
                77,
                0,
                0,
                List.of()));
    assertThat(listed(lock)).isPresent();
    section.free();
    lock.free();
    assertThat(listed(section)).isEmpty();
    assertThat(listed(lock)).isEmpty();
  }

  @Test
  void unnamedSectionIsListedFromItsFirstContention() {
    Thread.currentThread().setName("holder");
    CriticalSection section = new CriticalSection(5);
    section.guard().close();
    section.enter();
    section.enter();
    assertThat(listed(section)).isEmpty();
    threads.start("contender", () -> section.guard().close());
    awaitWaiters(section, 1);
    assertThat(listed(section))
        .contains(
            new LockState(
                section.toString(),
                2,
                2,
                "holder",
                List.of(),
                1,
                List.of("contender"),
                5,
                2,
                1,
                List.of()));
    assertThat(Inspector.snapshot().threads())
        .filteredOn(thread -> thread.name().equals("contender"))
        .singleElement()
        .satisfies(
            thread -> {
              assertThat(thread.waitsFor()).isEqualTo(section.toString());
              assertThat(thread.heldUpBy()).containsExactly("holder");
              assertThat(thread.waitedMs()).isGreaterThanOrEqualTo(200);
              assertThat(thread.stack()).anyMatch(frame -> frame.contains("CriticalSection.enter"));
            });
    section.leave();
    section.leave();
  }

  @Test
  void readWriteLockShowsItsReadersAndBothKindsOfWaiter() {
    Thread.currentThread().setName("reader");
    TMREWSync lock = new TMREWSync();
    try (var held = lock.readGuard()) {
      assertThat(listed(lock)).isEmpty();
      threads.startBlocked("writer", () -> lock.writeGuard().close());
      threads.start("late reader", () -> lock.readGuard().close());
      awaitWaiters(lock, 2);
      LockState state = listed(lock).orElseThrow();
      assertThat(state.owner()).isNull();
      assertThat(state.readers()).containsExactly("reader");
      assertThat(state.waiters()).containsExactly("late reader", "writer");
      assertThat(state.lockCount()).isEqualTo(2);
      assertThat(state.contentionCount()).isEqualTo(2);
    }
    threads.joinAll();
    try (var held = lock.writeGuard()) {
      assertThat(listed(lock).orElseThrow().owner()).isEqualTo("reader");
      assertThat(listed(lock).orElseThrow().entryCount()).isEqualTo(4);
    }
  }

  @Test
  void aMutexIsListedIfItIsNamedOrContendedUntilItIsClosed() {
    Thread.currentThread().setName("holder");
    Waitable named = createMutex(false, "inspected");
    Waitable mutex = createMutex(true);
    waitForSingleObject(mutex, INFINITE);
    assertThat(listed(named).orElseThrow().owner()).isNull();
    assertThat(listed(mutex)).isEmpty();
    threads.start("contender", () -> waitForSingleObject(mutex, INFINITE));
    awaitWaiters(mutex, 1);
    assertThat(listed(mutex))
        .contains(
            new LockState(
                mutex.toString(),
                2,
                2,
                "holder",
                List.of(),
                1,
                List.of("contender"),
                0,
                1,
                1,
                List.of()));
    closeHandle(mutex);
    closeHandle(named);
    assertThat(listed(mutex)).isEmpty();
    assertThat(listed(named)).isEmpty();
  }

  @Test
  void aWrittenLockShowsItsRecursionAndItsSpinCount() {
    TMREWSync lock = new TMREWSync("written");
    try (var outer = lock.writeGuard();
        var inner = lock.writeGuard()) {
      LockState state = listed(lock).orElseThrow();
      assertThat(state.recursionCount()).isEqualTo(2);
      assertThat(state.entryCount()).isOne();
      assertThat(state.spinCount()).isEqualTo(new CriticalSection().getSpinCount()).isPositive();
    }
    try (var held = lock.readGuard()) {
      threads.startBlocked("writer", () -> lock.writeGuard().close());
      assertThat(listed(lock).orElseThrow().owner()).as("a writer that waits").isNull();
      threads.run(() -> assertThatThrownBy(lock::endRead).hasMessageContaining("being read by"));
    }
    threads.joinAll();
    lock.free();
  }

  @Test
  void aCrowdOfReadersIsListedAndCountedOnceEach() {
    int crowd = 300;
    TMREWSync lock = new TMREWSync("crowded");
    CountDownLatch reading = new CountDownLatch(crowd);
    TEvent leave = new TEvent(true, false);
    for (int i = 0; i < crowd; i++) {
      threads.start(
          "reader " + i,
          () -> {
            try (var outer = lock.readGuard();
                var inner = lock.readGuard()) {
              reading.countDown();
              leave.waitFor();
            }
          });
    }
    Await.open(reading);
    LockState state = listed(lock).orElseThrow();
    leave.setEvent();
    threads.joinAll();
    assertThat(state.readers()).hasSize(crowd).doesNotHaveDuplicates();
    assertThat(state.entryCount()).isEqualTo(crowd);
    lock.free();
  }

  @Test
  void keepsNoLockAlive() {
    WeakReference<Object> section = new WeakReference<>(new CriticalSection("garbage"));
    assertThat(new TMREWSync("garbage").getRevisionLevel()).isZero();
    Await.until(
        "the locks are collected",
        () -> {
          System.gc();
          return section.get() == null && !Inspector.report().contains("\"garbage\"");
        });
  }

  @ParameterizedTest
  @EnumSource
  void pendingCallsAreListedWithTheirAgeWhileTheMainThreadIsBusy(Main main) {
    main.run(
        () -> {
          Worker worker =
              Worker.started(
                  self -> {
                    self.queue(() -> {});
                    self.synchronize(() -> {});
                  });
          Await.until("both are pending", () -> Classes.getBacklog() == 2);
          TThread.sleep(30);
          for (int i = 0; i < 200; i++) {
            TThread.forceQueue(null, () -> {});
          }
          Snapshot snapshot = threads.call(Inspector::snapshot);
          assertThat(snapshot.backlog()).isEqualTo(202);
          assertThat(snapshot.calls()).hasSize(100);
          assertThat(snapshot.calls().subList(0, 2))
              .allMatch(call -> call.ageMs() >= 30 && worker.getThreadName().equals(call.tag()))
              .allMatch(call -> call.action().contains("InspectorTest"))
              .extracting(PendingCall::synchronous)
              .containsExactly(false, true);
          assertThat(snapshot.threads())
              .filteredOn(Snapshot.ThreadState::main)
              .extracting(Snapshot.ThreadState::id)
              .containsExactly(Thread.currentThread().getId());
          assertThat(snapshot.report()).contains("Pending calls: 202", "and 102 more");
          worker.waitFor();
        });
  }

  @Test
  void reportShowsNoControlCharacters() {
    try (CriticalSection section = new CriticalSection("red" + (char) 27 + "[31m")) {
      assertThat(Inspector.report()).contains("red\\u001b[31m");
    }
  }

  @Test
  void mxBeanGivesTheSameAndIsReadOnly() throws Exception {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName name = new ObjectName(Inspector.OBJECT_NAME);
    Inspector.register();
    Inspector.register();
    try (CriticalSection section = new CriticalSection("over JMX")) {
      InspectorMXBean bean = JMX.newMXBeanProxy(server, name, InspectorMXBean.class);
      assertThat(bean.getSnapshot().locks()).contains(listed(section).orElseThrow());
      assertThat(bean.getReport()).contains("over JMX");
      assertThat(server.getMBeanInfo(name).getAttributes())
          .noneMatch(MBeanAttributeInfo::isWritable);
      assertThat(server.getMBeanInfo(name).getOperations()).isEmpty();
    } finally {
      Inspector.unregister();
    }
    assertThat(server.isRegistered(name)).isFalse();
  }

  @Test
  void heldLocksAreListedBeforeFreeOnes() {
    try (var free = new CriticalSection("a free one");
        var held = new CriticalSection("z held");
        var guard = held.guard()) {
      assertThat(Inspector.snapshot().locks())
          .extracting(LockState::name)
          .containsSubsequence(held.toString(), free.toString());
    }
  }
}
