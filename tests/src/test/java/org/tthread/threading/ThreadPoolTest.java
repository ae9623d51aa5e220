package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;

class ThreadPoolTest extends PoolFixture {
  @RegisterExtension final Logs logs = new Logs();

  @Test
  void limitsAreChecked() {
    assertThat(pool.setMinWorkerThreads(-1)).isFalse();
    assertThat(pool.setMinWorkerThreads(501)).isFalse();
    assertThat(pool.setMaxWorkerThreads(0)).isFalse();
    assertThat(pool.setMaxWorkerThreads(32_768)).isFalse();
    assertThat(pool.setMaxWorkerThreads(32_767)).isTrue();
    assertThat(pool.setMaxWorkerThreads(1)).isTrue();
    TTask.run(() -> {}, pool).waitFor();
    assertThat(pool.getMinWorkerThreads()).isOne();
    assertThat(pool.getMaxWorkerThreads()).isOne();
  }

  @Test
  void waitingThreadsAreReplacedUpToTheMaximum() {
    TThreadPool small = Pools.of(1, 3);
    Queue<Thread> runners = new ConcurrentLinkedQueue<>();
    for (int i = 0; i < 10; i++) {
      small.queueWorkItem(
          () -> {
            runners.add(Thread.currentThread());
            go.waitFor();
          });
    }
    Await.until("three run", () -> runners.size() >= 3);
    assertThat(small.shutdown(50)).hasSize(4).endsWith("7 not yet begun");
    go.setEvent();
    Pools.drain(small);
    assertThat(runners).hasSize(10);
    Await.until("the threads end", () -> runners.stream().noneMatch(Thread::isAlive));
  }

  @Test
  void shutdownSaysWhatRunsAndRefusesOnlyOutsiders() {
    AtomicReference<Thread> runner = new AtomicReference<>();
    IFuture<Integer> task =
        TTask.future(
            () -> {
              runner.set(Thread.currentThread());
              go.waitFor();
              assertThatThrownBy(pool::free).isInstanceOf(IllegalStateException.class);
              return TTask.future(() -> 7, pool).getValue();
            },
            pool);
    Await.until("it runs", () -> runner.get() != null);
    assertThat(pool.shutdown(10))
        .singleElement()
        .asString()
        .contains(runner.get().getName(), task.toString(), "ThreadPoolTest");
    assertThatThrownBy(() -> pool.queueWorkItem(() -> {})).hasMessageContaining("shut down");
    assertThatThrownBy(() -> TParallel.forRange(0, 0, 1, i -> {}, pool))
        .hasMessageContaining("shut down");
    go.setEvent();
    assertThat(task.getValue()).isEqualTo(7);
  }

  @Test
  void theDefaultPoolCannotBeShutDown() {
    assertThatThrownBy(TThreadPool.getDefault()::close).hasMessageContaining("default pool");
  }

  @Test
  void aHundredTasksWaitForAnEventSetByTheLast() {
    AtomicInteger arrived = new AtomicInteger();
    ITask[] tasks =
        Stream.generate(() -> TTask.run(() -> meet(arrived), pool))
            .limit(100)
            .toArray(ITask[]::new);
    assertThat(TTask.waitForAll(tasks, Await.PATIENCE)).isTrue();
  }

  @Test
  void aHundredBodiesWaitForAnEventSetByTheLast() {
    AtomicInteger arrived = new AtomicInteger();
    ITask loop = TTask.run(() -> TParallel.forRange(1, 1, 100, i -> meet(arrived), pool), pool);
    assertThat(loop.waitFor(Await.PATIENCE)).isTrue();
  }

  private void meet(AtomicInteger arrived) {
    if (arrived.incrementAndGet() == 100) {
      go.setEvent();
    }
    go.waitFor();
  }

  @Test
  void shutdownDoesNotCountCancelledTasks() {
    TThreadPool single = Pools.of(1, 1);
    ITask first = TTask.run(go::waitFor, single);
    Await.until("it runs", () -> first.getStatus() == TTaskStatus.RUNNING);
    TTask.run(() -> {}, single).cancel();
    TTask.run(() -> {}, single);
    TTask.run(() -> {}, single).cancel();
    assertThat(single.shutdown(0)).hasSize(2).endsWith("1 not yet begun");
    go.setEvent();
    Pools.drain(single);
  }

  @Test
  void shutdownListsSomethingWhileATaskIsOnItsWayToAThread() {
    for (int i = 0; i < 50; i++) {
      TThreadPool single = Pools.of(1, 1);
      ITask task = TTask.run(go::waitFor, single);
      while (task.getStatus() != TTaskStatus.RUNNING) {
        assertThat(single.shutdown(0)).isNotEmpty();
      }
      go.setEvent();
      Pools.drain(single);
      go.resetEvent();
    }
  }

  @Test
  void theCurrentPoolIsThatOfTheThread() {
    assertThat(TTask.future(TThreadPool::getCurrent, pool).getValue()).isSameAs(pool);
    assertThat(TThreadPool.getCurrent()).isSameAs(TThreadPool.getDefault());
  }

  @Test
  void theHooksSurroundAThreadsWorkAndShutdownWaitsForThem() {
    Queue<TThread> seen = new ConcurrentLinkedQueue<>();
    pool.setOnThreadStart(seen::add);
    pool.setOnThreadTerminate(
        thread -> {
          go.waitFor();
          seen.add(thread);
        });
    TThread runner = TTask.future(TThread::current, pool).getValue();
    assertThat(seen).contains(runner);
    Await.until(
        "only the hook is left", () -> pool.shutdown(0).toString().contains("OnThreadTerminate"));
    go.setEvent();
    Pools.drain(pool);
    assertThat(seen).filteredOn(thread -> thread == runner).hasSize(2);
  }

  @Test
  void aHookThatThrowsIsLoggedAndThePoolGoesOn() {
    TThreadPool single = Pools.of(1, 1);
    Consumer<TThread> failing =
        thread -> {
          throw new IllegalStateException("planned");
        };
    single.setOnThreadStart(failing);
    single.setOnThreadTerminate(failing);
    assertThat(single.getOnThreadStart()).isSameAs(single.getOnThreadTerminate()).isSameAs(failing);
    assertThat(TTask.future(() -> 7, single).getValue()).isEqualTo(7);
    Pools.drain(single);
    assertThat(String.join("", logs.errors()))
        .contains("OnThreadStart", "OnThreadTerminate", "planned");
  }

  @Test
  void aTaskThatIsRefusedIsCancelledAndClosingWaitsForTheOthers() {
    ITask refused = TTask.create(() -> {}, pool);
    ITask slow = TTask.run(() -> TThread.sleep(20), pool);
    pool.close();
    assertThat(slow.getStatus()).isEqualTo(TTaskStatus.COMPLETED);
    assertThatThrownBy(refused::start).hasMessageContaining("shut down");
    assertThat(refused.getStatus()).isEqualTo(TTaskStatus.CANCELED);
    assertThatThrownBy(() -> TParallel.forRange(0, 0, 0, i -> {}, pool))
        .hasMessageContaining("shut down");
  }
}
