package org.tthread.internal.watchdog.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.PM_REMOVE;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.peekMessage;
import static org.tthread.windows.Messages.sendMessageTimeout;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.createEvent;
import static org.tthread.windows.Windows.createMutex;
import static org.tthread.windows.Windows.releaseMutex;
import static org.tthread.windows.Windows.waitForMultipleObjects;
import static org.tthread.windows.Windows.waitForSingleObject;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.forms.Application;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;
import org.tthread.internal.analysis.ThreadGraph.WaitMode;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.watchdog.Blocker;
import org.tthread.internal.watchdog.JmxThreads;
import org.tthread.internal.watchdog.Watchdog;
import org.tthread.kernel.Waitable;
import org.tthread.syncobjs.TEvent;
import org.tthread.syncobjs.TMonitor;
import org.tthread.syncobjs.TSemaphore;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;
import org.tthread.threading.ITask;
import org.tthread.threading.TParallel;
import org.tthread.threading.TTask;
import org.tthread.threading.TThreadPool;
import org.tthread.windows.HWND;
import org.tthread.windows.TMessage;

/** What a graph says of each kind of wait, since every report and deadlock is made from that. */
class WaitInfoTest {
  @RegisterExtension final Threads threads = new Threads();

  private final Duration delay = Deadlocks.getDelay();
  private final TEvent go = new TEvent(true, false);
  private final TThreadPool single = new TThreadPool();

  @BeforeEach
  void prepare() {
    Deadlocks.setDelay(Duration.ZERO);
    single.setMaxWorkerThreads(1);
  }

  @AfterEach
  void restore() {
    go.setEvent();
    single.free();
    threads.joinAll();
    Deadlocks.setDelay(delay);
    Main.reset();
  }

  private static WaitInfo waitOf(Thread thread) {
    AtomicReference<WaitInfo> waitInfo = new AtomicReference<>();
    Await.until(
        "the wait is in the graph",
        () -> {
          ThreadNode node = Watchdog.get().freezes.readThreads().nodes().get(thread.getId());
          waitInfo.set(node.waitInfo());
          return waitInfo.get() != null && waitInfo.get().nanos() >= 0;
        });
    // Or its thread would be woken at every round. A call's first look may be outstanding.
    Await.until(
        "nothing has happened that it should look at",
        () -> {
          Blocker blocker = Watchdog.get().newReader(false).blockerOf(thread.getId());
          return blocker != null && !blocker.needsRecheck();
        });
    return waitInfo.get();
  }

  private WaitInfo waitOf(Task wait) {
    return waitOf(threads.startBlocked("waiter", wait));
  }

  /** Takes up the pool's one thread until {@link #go} is set, and returns that thread's id. */
  private long fillPool() {
    CompletableFuture<Long> id = new CompletableFuture<>();
    single.queueWorkItem(
        () -> {
          id.complete(Thread.currentThread().getId());
          go.waitFor();
        });
    return id.join();
  }

  private static long self() {
    return Thread.currentThread().getId();
  }

  @Test
  void aSignalHasNoHolder() {
    TSemaphore semaphore = new TSemaphore(0, 1);
    WaitInfo waitInfo = waitOf(() -> semaphore.waitFor(Await.PATIENCE));
    semaphore.release();
    assertThat(waitInfo.kind()).isEqualTo(WaitKind.SIGNAL);
    assertThat(waitInfo.what()).startsWith("Semaphore@");
    assertThat(waitInfo.holders()).isEmpty();
    assertThat(waitInfo.mode().timed()).isTrue();
    assertThat(waitInfo.nanos()).isLessThan(Await.PATIENCE.toNanos());
  }

  @Test
  void aConditionIsASignal() {
    Object monitor = new Object();
    WaitInfo waitInfo =
        waitOf(
            () -> {
              TMonitor.enter(monitor);
              TMonitor.wait(monitor, INFINITE);
              TMonitor.exit(monitor);
            });
    TMonitor.enter(monitor);
    TMonitor.pulse(monitor);
    TMonitor.exit(monitor);
    assertThat(waitInfo.what()).startsWith("Condition@");
    assertThat(waitInfo.kind()).isEqualTo(WaitKind.SIGNAL);
  }

  @Test
  void aMutexIsALockOfItsOwners() {
    Waitable mutex = createMutex(true);
    WaitInfo waitInfo = waitOf(() -> waitForSingleObject(mutex, INFINITE));
    releaseMutex(mutex);
    assertThat(waitInfo.kind()).isEqualTo(WaitKind.LOCK);
    assertThat(waitInfo.what()).startsWith("Mutex@");
    assertThat(waitInfo.holderRole()).isEqualTo("holds " + mutex);
    assertThat(waitInfo.holders()).containsExactly(self());
    assertThat(waitInfo.anyHolderSuffices()).isFalse();
    assertThat(waitInfo.mode()).isEqualTo(new WaitMode(false, true, WakesFor.NOTHING));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void severalObjectsAreALockIfOneIs(boolean all) {
    Waitable mutex = createMutex(true);
    Worker worker = Worker.started(self -> go.waitFor());
    Waitable[] handles = {mutex, worker.getHandle()};
    WaitInfo waitInfo = waitOf(() -> waitForMultipleObjects(handles, all, INFINITE));
    releaseMutex(mutex);
    assertThat(waitInfo.kind()).isEqualTo(WaitKind.LOCK);
    assertThat(waitInfo.what())
        .startsWith(all ? "all of (" : "any of (")
        .contains(mutex.toString());
    assertThat(waitInfo.holderRole()).isEqualTo("is being waited for");
    assertThat(waitInfo.holders()).containsExactly(self(), worker.getThreadID());
    assertThat(waitInfo.anyHolderSuffices()).isEqualTo(!all);
  }

  @Test
  void aWaitForAllIsNotHeldUpByASignalOrByItsOwnMutex() {
    Worker worker = Worker.started(self -> go.waitFor());
    WaitInfo waitInfo =
        waitOf(
            () -> {
              Waitable[] handles = {worker.getHandle(), createEvent(true, true), createMutex(true)};
              waitForMultipleObjects(handles, true, INFINITE);
            });
    assertThat(waitInfo.holders()).containsExactly(worker.getThreadID());
  }

  @Test
  void aWaitForAnyThatASignalCouldEndHasNoHolder() {
    Worker worker = Worker.started(self -> go.waitFor());
    Waitable[] handles = {worker.getHandle(), createEvent(true, false)};
    WaitInfo waitInfo = waitOf(() -> waitForMultipleObjects(handles, false, INFINITE));
    assertThat(waitInfo.kind()).isEqualTo(WaitKind.WORK);
    assertThat(waitInfo.holders()).isEmpty();
  }

  @Test
  void aWriterWaitsForTheOtherReaders() {
    TMREWSync lock = new TMREWSync("table");
    try (var held = lock.readGuard()) {
      WaitInfo waitInfo =
          waitOf(
              () -> {
                try (var own = lock.readGuard()) {
                  lock.writeGuard().close();
                }
              });
      assertThat(waitInfo.kind()).isEqualTo(WaitKind.LOCK);
      assertThat(waitInfo.holders()).containsExactly(self());
      assertThat(waitOf(() -> lock.readGuard().close()).what()).isEqualTo("TMREWSync \"table\"");
    }
  }

  @Test
  void aCallWaitsForTheMainThread() {
    Application.unhookSynchronizeWakeup();
    Thread caller = threads.startBlocked("caller", () -> TThread.synchronize(null, go::waitFor));
    WaitInfo pending = waitOf(caller);
    assertThat(pending.kind()).isEqualTo(WaitKind.PENDING_CALL);
    assertThat(pending.what()).isEqualTo("the main thread to run a synchronized call");
    assertThat(pending.holderRole()).isEqualTo("is the main thread");
    assertThat(pending.hint()).contains("unhooked");
    Application.hookSynchronizeWakeup();
    Await.until("it runs", () -> waitOf(caller).kind() == WaitKind.RUNNING_CALL);
    assertThat(waitOf(caller).holders()).containsExactly(Classes.getMainThreadID());
    assertThat(waitOf(caller).hint()).isNull();
  }

  @Test
  void aCallThatIsMerelyLateGetsNoHint() {
    Main.onEdt(() -> assertThat(waitOf(() -> TThread.synchronize(null, () -> {})).hint()).isNull());
  }

  @ParameterizedTest
  @CsvSource({"0, SENT_MESSAGES", "1, NOTHING"})
  void aSenderWaitsForTheReceiversThread(int flags, WakesFor wakesFor) {
    threads.run(
        () -> {
          AtomicReference<Thread> sender = new AtomicReference<>();
          AtomicReference<WaitInfo> running = new AtomicReference<>();
          HWND hwnd = allocateHWnd(message -> running.set(waitOf(sender.get())));
          sender.set(
              threads.startBlocked(
                  "sender", () -> sendMessageTimeout(hwnd, WM_USER, 1, 2, flags, INFINITE)));
          WaitInfo waitInfo = waitOf(sender.get());
          assertThat(waitInfo.kind()).isEqualTo(WaitKind.PENDING_MESSAGE);
          assertThat(waitInfo.what())
              .startsWith("HWND@")
              .endsWith(" to answer message 0x0400 (1, 2)");
          assertThat(waitInfo.holderRole()).isEqualTo("owns " + hwnd);
          assertThat(waitInfo.holders()).containsExactly(self());
          assertThat(waitInfo.mode().wakesFor()).isEqualTo(wakesFor);
          peekMessage(new TMessage(), null, 0, 0, PM_REMOVE);
          assertThat(running.get().kind()).isEqualTo(WaitKind.RUNNING_CALL);
          assertThat(running.get().holders()).containsExactly(self());
        });
  }

  @Test
  void aTaskIsAwaitedFromItsCreationThroughAFullPoolToItsRun() {
    long thread = fillPool();
    TEvent finish = new TEvent(true, false);
    ITask task = TTask.create(finish::waitFor, single);
    Thread waiter = threads.startBlocked("waiter", task::waitFor);
    try {
      assertThat(waitOf(waiter).hint()).isEqualTo("That task has not been started");
      assertThat(waitOf(waiter).holders()).isEmpty();
      task.start();
      WaitInfo queued = waitOf(waiter);
      assertThat(queued.what()).isEqualTo("the end of " + task + ", queued in the full " + single);
      assertThat(queued.holderRole()).startsWith("takes up a place in the full TThreadPool@");
      assertThat(queued.holders()).containsExactly(thread);
      assertThat(queued.anyHolderSuffices()).isTrue();
      assertThat(queued.hint()).isNull();
      go.setEvent();
      Await.until("it runs", () -> waitOf(waiter).holderRole().equals("runs " + task));
      WaitInfo running = waitOf(waiter);
      assertThat(running.what()).startsWith("the end of task " + task.getId()).endsWith(")");
      assertThat(running.kind()).isEqualTo(WaitKind.WORK);
      assertThat(running.holders()).containsExactly(thread);
      assertThat(running.anyHolderSuffices()).isFalse();
    } finally {
      finish.setEvent();
    }
  }

  @Test
  void aLoopWaitsForAnyThreadOfAFullPoolAndThenForItsRunners() {
    long thread = fillPool();
    TEvent finish = new TEvent(true, false);
    CountDownLatch runs = new CountDownLatch(1);
    Runnable loop =
        () ->
            TParallel.forRange(
                0,
                5,
                7,
                i -> {
                  runs.countDown();
                  finish.waitFor();
                },
                single);
    Thread main = threads.startBlocked("main", () -> Main.CONSOLE.run(loop::run));
    try {
      WaitInfo queued = waitOf(main);
      assertThat(queued.what()).isEqualTo("the parallel loop from 5 to 7");
      assertThat(queued.holders()).containsExactly(thread);
      assertThat(queued.anyHolderSuffices()).isTrue();
      assertThat(queued.mode().wakesFor()).isEqualTo(WakesFor.CALLS);
      assertThat(single.shutdown(0)).contains("1 not yet begun");
      go.setEvent();
      Await.open(runs);
      assertThat(waitOf(main).holders()).containsExactly(thread);
      assertThat(waitOf(main).anyHolderSuffices()).isFalse();
    } finally {
      finish.setEvent();
    }
  }

  @Test
  void aShutdownWaitsForTheThreadsThatWork() {
    long thread = fillPool();
    WaitInfo waitInfo = waitOf(single::free);
    assertThat(waitInfo.what()).isEqualTo("the work of " + single + " to end");
    assertThat(waitInfo.holders()).containsExactly(thread);
  }

  private static ThreadNode foreign(Thread thread, Thread.State state) {
    Await.until("it waits", () -> thread.getState() == state);
    return Watchdog.get().freezes.readThreads().nodes().get(thread.getId());
  }

  @Test
  void theJdksLocksAreSeenWithTheirOwnerAndWhetherTheWaitIsTimed() {
    ReentrantLock lock = new ReentrantLock();
    Object monitor = new Object();
    lock.lock();
    try {
      synchronized (monitor) {
        Thread blocked = threads.start("blocked", () -> enter(monitor));
        WaitInfo waitInfo = foreign(blocked, Thread.State.BLOCKED).waitInfo();
        assertThat(waitInfo.what()).startsWith("monitor java.lang.Object@");
        assertThat(waitInfo.holderRole()).isEqualTo("holds " + waitInfo.what());
        assertThat(waitInfo.holders()).containsExactly(self());
        assertThat(waitInfo.mode().timed()).isFalse();
      }
      Thread timed = threads.start("timed", () -> lock.tryLock(1, TimeUnit.DAYS));
      WaitInfo waitInfo = foreign(timed, Thread.State.TIMED_WAITING).waitInfo();
      assertThat(waitInfo.what()).startsWith("lock java.util.concurrent.locks.ReentrantLock");
      assertThat(waitInfo.mode().timed()).isTrue();
    } finally {
      lock.unlock();
    }
  }

  private static void enter(Object monitor) {
    synchronized (monitor) {
      monitor.notifyAll();
    }
  }

  @Test
  void aJoinIsAWaitForThatThreadAndOverJmxForOneOfItsClass() {
    class Odd extends Thread {
      @Override
      public void run() {
        go.waitFor();
      }
    }
    List<Odd> pair = List.of(new Odd(), new Odd());
    pair.forEach(Thread::start);
    pair.forEach(Await::blocked);
    threads.startBlocked("bystander", go::waitFor);
    Thread joiner = threads.start("joiner", () -> pair.get(0).join(Await.PATIENCE.toMillis()));
    WaitInfo near = foreign(joiner, Thread.State.TIMED_WAITING).waitInfo();
    assertThat(near.what()).isEqualTo("the end of a thread");
    assertThat(near.holders()).containsExactly(pair.get(0).getId());
    assertThat(near.mode().timed()).isTrue();
    WaitInfo far =
        JmxThreads.allThreads(ManagementFactory.getThreadMXBean())
            .nodes()
            .get(joiner.getId())
            .waitInfo();
    assertThat(far.what()).isEqualTo("the end of a thread, one of 2");
    assertThat(far.holders()).containsExactlyInAnyOrder(pair.get(0).getId(), pair.get(1).getId());
  }

  @Test
  void overJmxAJoinedThreadMayRunNothingButAFuture() {
    Semaphore permit = new Semaphore(0);
    Thread runner = new Thread(new FutureTask<>(permit::acquireUninterruptibly, null));
    runner.start();
    Thread joiner = threads.start("joiner", runner::join);
    Await.until("it waits", permit::hasQueuedThreads);
    foreign(joiner, Thread.State.WAITING);
    WaitInfo waitInfo =
        JmxThreads.allThreads(ManagementFactory.getThreadMXBean())
            .nodes()
            .get(joiner.getId())
            .waitInfo();
    permit.release();
    assertThat(waitInfo.holders()).contains(runner.getId()).doesNotContain(joiner.getId());
  }

  @Test
  void aTaskInAPoolThatCanGrowIsHeldUpByNobody() {
    TThreadPool slow = new TThreadPool();
    slow.setOnThreadStart(thread -> go.waitFor());
    WaitInfo waitInfo = waitOf(TTask.run(() -> {}, slow)::waitFor);
    assertThat(waitInfo.what()).doesNotContain("full");
    assertThat(waitInfo.holders()).isEmpty();
  }

  @Test
  void aShutdownDoesNotWaitForAnIdleThread() {
    TThreadPool pair = new TThreadPool();
    CompletableFuture<Long> busy = new CompletableFuture<>();
    pair.queueWorkItem(
        () -> {
          busy.complete(self());
          TTask.run(() -> {}, pair).waitFor(Await.PATIENCE);
          go.waitFor();
        });
    Thread waiter = threads.startBlocked("waiter", pair::free);
    Await.until("only one is left", () -> waitOf(waiter).holders().equals(List.of(busy.join())));
  }
}
