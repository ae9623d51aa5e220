package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.syncobjs.TEvent;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

/** A pool's threads, and what it does when the system has no more. */
class PoolThreadsTest {
  @RegisterExtension final Threads threads = new Threads();

  private final TThreadPool pool = new TThreadPool();
  private final TEvent go = new TEvent(true, false);

  @BeforeEach
  void size() {
    pool.setMinWorkerThreads(1);
  }

  @AfterEach
  void drain() {
    go.setEvent();
    assertThat(pool.shutdown(Await.PATIENCE)).isEmpty();
  }

  private PoolThread firstThread() {
    return TTask.future(() -> (PoolThread) Thread.currentThread(), pool).getValue();
  }

  private static void refuseThreads(PoolExecutor workers) {
    workers.starter =
        thread -> {
          throw new OutOfMemoryError("unable to create native thread");
        };
  }

  @Test
  void theyAreNamedDaemonsWhoeverStartsThem() throws Exception {
    FutureTask<PoolThread> started = new FutureTask<>(this::firstThread);
    Thread user = new Thread(started);
    user.setDaemon(false);
    user.start();
    assertThat(started.get().isDaemon()).isTrue();
    assertThat(started.get().getName()).startsWith("TThreadPool-");
  }

  @Test
  void withNoThreadToBeHadATaskIsRefusedAndNothingIsLeftBehind() {
    PoolExecutor workers = firstThread().workers;
    workers.idleNanos = 1_000_000;
    firstThread(); // Its next wait is the short one.
    Await.until("it retires", () -> workers.getPoolSize() == 0);
    refuseThreads(workers);
    ITask task = TTask.create(() -> {}, pool);
    assertThatThrownBy(task::start).isInstanceOf(OutOfMemoryError.class);
    assertThat(task.getStatus()).isEqualTo(TTaskStatus.CANCELED);
    assertThat(workers.queue.size()).isZero();
  }

  @Test
  void withNoFurtherThreadToBeHadATaskWaitsItsTurn() {
    PoolThread thread = firstThread();
    refuseThreads(thread.workers);
    ITask blocker = TTask.run(go::waitFor, pool);
    Await.until("it runs", () -> blocker.getStatus() == TTaskStatus.RUNNING);
    ITask next = TTask.run(() -> {}, pool);
    thread.workers.growTo(2);
    go.setEvent();
    assertThat(next.waitFor(Await.PATIENCE)).isTrue();
  }

  @Test
  void aJobThatAThreadHasTakenCannotBeWithdrawn() {
    Task<?> task = (Task<?>) TTask.run(go::waitFor, pool);
    Await.until("it runs", () -> task.getStatus() == TTaskStatus.RUNNING);
    assertThat(pool.withdraw(task)).isFalse();
    assertThat(pool.shutdown(Duration.ZERO)).singleElement().asString().endsWith("runs " + task);
  }

  @Test
  void aFailureIsHeldBackForAWaiterOnlyWhileThatWaits() {
    Task<?> task = (Task<?>) TTask.run(go::waitFor, pool);
    assertThat(task.waitFor(1)).isFalse();
    assertThat(task.waiters).hasValue(0);
    threads.startBlocked("waiter", task::waitFor);
    assertThat(task.waiters).hasValue(1);
  }

  @Test
  void theWatchComesBackForTheNextJobThatWaits() {
    firstThread();
    Await.until("the watch has ended", () -> !Threads.isAnyNamed("TThread housekeeping"));
    CountDownLatch both = new CountDownLatch(2);
    for (int i = 0; i < 2; i++) {
      pool.queueWorkItem(
          () -> {
            both.countDown();
            Await.open(both);
          });
    }
    Await.open(both);
  }
}
