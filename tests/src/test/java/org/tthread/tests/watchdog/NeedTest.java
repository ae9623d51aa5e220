package org.tthread.tests.watchdog;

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
import org.tthread.internal.watchdog.Camera;
import org.tthread.internal.watchdog.Dumps;
import org.tthread.internal.watchdog.Obstacle;
import org.tthread.internal.watchdog.Obstacle.Kind;
import org.tthread.internal.watchdog.Picture.Actor;
import org.tthread.internal.watchdog.Picture.Need;
import org.tthread.internal.watchdog.Picture.Serves;
import org.tthread.internal.watchdog.Picture.Terms;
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

/** What a picture says of each kind of wait, since every report and verdict is made from that. */
class NeedTest {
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

  private static Need needOf(Thread thread) {
    AtomicReference<Need> need = new AtomicReference<>();
    Await.until(
        "the wait is in the picture",
        () -> {
          Actor actor = Camera.ofLoop().actors().get(thread.getId());
          need.set(actor.need());
          return need.get() != null && need.get().nanos() >= 0;
        });
    // Or its thread would be woken at every round. A call's first look may be outstanding.
    Await.until(
        "nothing has happened that it should look at",
        () -> {
          Obstacle obstacle = Camera.ofLasting().obstacleOf(thread.getId());
          return obstacle != null && !obstacle.needsRecheck();
        });
    return need.get();
  }

  private Need needOf(Task wait) {
    return needOf(threads.startBlocked("waiter", wait));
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
    Need need = needOf(() -> semaphore.waitFor(Await.PATIENCE));
    semaphore.release();
    assertThat(need.kind()).isEqualTo(Kind.SIGNAL);
    assertThat(need.what()).startsWith("Semaphore@");
    assertThat(need.holders()).isEmpty();
    assertThat(need.terms().timed()).isTrue();
    assertThat(need.nanos()).isLessThan(Await.PATIENCE.toNanos());
  }

  @Test
  void aConditionIsASignal() {
    Object monitor = new Object();
    Need need =
        needOf(
            () -> {
              TMonitor.enter(monitor);
              TMonitor.wait(monitor, INFINITE);
              TMonitor.exit(monitor);
            });
    TMonitor.enter(monitor);
    TMonitor.pulse(monitor);
    TMonitor.exit(monitor);
    assertThat(need.what()).startsWith("Condition@");
    assertThat(need.kind()).isEqualTo(Kind.SIGNAL);
  }

  @Test
  void aMutexIsALockOfItsOwners() {
    Waitable mutex = createMutex(true);
    Need need = needOf(() -> waitForSingleObject(mutex, INFINITE));
    releaseMutex(mutex);
    assertThat(need.kind()).isEqualTo(Kind.LOCK);
    assertThat(need.what()).startsWith("Mutex@");
    assertThat(need.holderRole()).isEqualTo("holds " + mutex);
    assertThat(need.holders()).containsExactly(self());
    assertThat(need.anyHolderSuffices()).isFalse();
    assertThat(need.terms()).isEqualTo(new Terms(false, true, Serves.NOTHING));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void severalObjectsAreALockIfOneIs(boolean all) {
    Waitable mutex = createMutex(true);
    Worker worker = Worker.started(self -> go.waitFor());
    Waitable[] handles = {mutex, worker.getHandle()};
    Need need = needOf(() -> waitForMultipleObjects(handles, all, INFINITE));
    releaseMutex(mutex);
    assertThat(need.kind()).isEqualTo(Kind.LOCK);
    assertThat(need.what()).startsWith(all ? "all of (" : "any of (").contains(mutex.toString());
    assertThat(need.holderRole()).isEqualTo("is being waited for");
    assertThat(need.holders()).containsExactly(self(), worker.getThreadID());
    assertThat(need.anyHolderSuffices()).isEqualTo(!all);
  }

  @Test
  void aWaitForAllIsNotHeldUpByASignalOrByItsOwnMutex() {
    Worker worker = Worker.started(self -> go.waitFor());
    Need need =
        needOf(
            () -> {
              Waitable[] handles = {worker.getHandle(), createEvent(true, true), createMutex(true)};
              waitForMultipleObjects(handles, true, INFINITE);
            });
    assertThat(need.holders()).containsExactly(worker.getThreadID());
  }

  @Test
  void aWaitForAnyThatASignalCouldEndHasNoHolder() {
    Worker worker = Worker.started(self -> go.waitFor());
    Waitable[] handles = {worker.getHandle(), createEvent(true, false)};
    Need need = needOf(() -> waitForMultipleObjects(handles, false, INFINITE));
    assertThat(need.kind()).isEqualTo(Kind.WORK);
    assertThat(need.holders()).isEmpty();
  }

  @Test
  void aWriterWaitsForTheOtherReaders() {
    TMREWSync lock = new TMREWSync("table");
    try (var held = lock.readGuard()) {
      Need need =
          needOf(
              () -> {
                try (var own = lock.readGuard()) {
                  lock.writeGuard().close();
                }
              });
      assertThat(need.kind()).isEqualTo(Kind.LOCK);
      assertThat(need.holders()).containsExactly(self());
      assertThat(needOf(() -> lock.readGuard().close()).what()).isEqualTo("TMREWSync \"table\"");
    }
  }

  @Test
  void aCallWaitsForTheMainThread() {
    Application.unhookSynchronizeWakeup();
    Thread caller = threads.startBlocked("caller", () -> TThread.synchronize(null, go::waitFor));
    Need pending = needOf(caller);
    assertThat(pending.kind()).isEqualTo(Kind.PENDING_CALL);
    assertThat(pending.what()).isEqualTo("the main thread to run a synchronized call");
    assertThat(pending.holderRole()).isEqualTo("is the main thread");
    assertThat(pending.hint()).contains("unhooked");
    Application.hookSynchronizeWakeup();
    Await.until("it runs", () -> needOf(caller).kind() == Kind.RUNNING_CALL);
    assertThat(needOf(caller).holders()).containsExactly(Classes.getMainThreadID());
    assertThat(needOf(caller).hint()).isNull();
  }

  @Test
  void aCallThatIsMerelyLateGetsNoHint() {
    Main.onEdt(() -> assertThat(needOf(() -> TThread.synchronize(null, () -> {})).hint()).isNull());
  }

  @ParameterizedTest
  @CsvSource({"0, SENT_MESSAGES", "1, NOTHING"})
  void aSenderWaitsForTheReceiversThread(int flags, Serves serves) {
    threads.run(
        () -> {
          AtomicReference<Thread> sender = new AtomicReference<>();
          AtomicReference<Need> running = new AtomicReference<>();
          HWND hwnd = allocateHWnd(message -> running.set(needOf(sender.get())));
          sender.set(
              threads.startBlocked(
                  "sender", () -> sendMessageTimeout(hwnd, WM_USER, 1, 2, flags, INFINITE)));
          Need need = needOf(sender.get());
          assertThat(need.kind()).isEqualTo(Kind.PENDING_MESSAGE);
          assertThat(need.what()).startsWith("HWND@").endsWith(" to answer message 0x0400 (1, 2)");
          assertThat(need.holderRole()).isEqualTo("owns " + hwnd);
          assertThat(need.holders()).containsExactly(self());
          assertThat(need.terms().serves()).isEqualTo(serves);
          peekMessage(new TMessage(), null, 0, 0, PM_REMOVE);
          assertThat(running.get().kind()).isEqualTo(Kind.RUNNING_CALL);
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
      assertThat(needOf(waiter).hint()).isEqualTo("That task has not been started");
      assertThat(needOf(waiter).holders()).isEmpty();
      task.start();
      Need queued = needOf(waiter);
      assertThat(queued.what()).isEqualTo("the end of " + task + ", queued in the full " + single);
      assertThat(queued.holderRole()).startsWith("takes up a place in the full TThreadPool@");
      assertThat(queued.holders()).containsExactly(thread);
      assertThat(queued.anyHolderSuffices()).isTrue();
      assertThat(queued.hint()).isNull();
      go.setEvent();
      Await.until("it runs", () -> needOf(waiter).holderRole().equals("runs " + task));
      Need running = needOf(waiter);
      assertThat(running.what()).startsWith("the end of task " + task.getId()).endsWith(")");
      assertThat(running.kind()).isEqualTo(Kind.WORK);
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
      Need queued = needOf(main);
      assertThat(queued.what()).isEqualTo("the parallel loop from 5 to 7");
      assertThat(queued.holders()).containsExactly(thread);
      assertThat(queued.anyHolderSuffices()).isTrue();
      assertThat(queued.terms().serves()).isEqualTo(Serves.CALLS);
      assertThat(single.shutdown(0)).contains("1 not yet begun");
      go.setEvent();
      Await.open(runs);
      assertThat(needOf(main).holders()).containsExactly(thread);
      assertThat(needOf(main).anyHolderSuffices()).isFalse();
    } finally {
      finish.setEvent();
    }
  }

  @Test
  void aShutdownWaitsForTheThreadsThatWork() {
    long thread = fillPool();
    Need need = needOf(single::free);
    assertThat(need.what()).isEqualTo("the work of " + single + " to end");
    assertThat(need.holders()).containsExactly(thread);
  }

  private static Actor foreign(Thread thread, Thread.State state) {
    Await.until("it waits", () -> thread.getState() == state);
    return Camera.ofLoop().actors().get(thread.getId());
  }

  @Test
  void theJdksLocksAreSeenWithTheirOwnerAndWhetherTheWaitIsTimed() {
    ReentrantLock lock = new ReentrantLock();
    Object monitor = new Object();
    lock.lock();
    try {
      synchronized (monitor) {
        Thread blocked = threads.start("blocked", () -> enter(monitor));
        Need need = foreign(blocked, Thread.State.BLOCKED).need();
        assertThat(need.what()).startsWith("monitor java.lang.Object@");
        assertThat(need.holderRole()).isEqualTo("holds " + need.what());
        assertThat(need.holders()).containsExactly(self());
        assertThat(need.terms().timed()).isFalse();
      }
      Thread timed = threads.start("timed", () -> lock.tryLock(1, TimeUnit.DAYS));
      Need need = foreign(timed, Thread.State.TIMED_WAITING).need();
      assertThat(need.what()).startsWith("lock java.util.concurrent.locks.ReentrantLock");
      assertThat(need.terms().timed()).isTrue();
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
    Need near = foreign(joiner, Thread.State.TIMED_WAITING).need();
    assertThat(near.what()).isEqualTo("the end of a thread");
    assertThat(near.holders()).containsExactly(pair.get(0).getId());
    assertThat(near.terms().timed()).isTrue();
    Need far =
        Dumps.panorama(ManagementFactory.getThreadMXBean()).actors().get(joiner.getId()).need();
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
    Need need =
        Dumps.panorama(ManagementFactory.getThreadMXBean()).actors().get(joiner.getId()).need();
    permit.release();
    assertThat(need.holders()).contains(runner.getId()).doesNotContain(joiner.getId());
  }

  @Test
  void aTaskInAPoolThatCanGrowIsHeldUpByNobody() {
    TThreadPool slow = new TThreadPool();
    slow.setOnThreadStart(thread -> go.waitFor());
    Need need = needOf(TTask.run(() -> {}, slow)::waitFor);
    assertThat(need.what()).doesNotContain("full");
    assertThat(need.holders()).isEmpty();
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
    Await.until("only one is left", () -> needOf(waiter).holders().equals(List.of(busy.join())));
  }
}
