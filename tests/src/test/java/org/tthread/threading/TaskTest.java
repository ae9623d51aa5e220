package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

class TaskTest extends PoolFixture {
  @RegisterExtension final Threads threads = new Threads();

  @Test
  void passesThroughItsStatusesAndRunsOnce() {
    AtomicInteger runs = new AtomicInteger();
    ITask task =
        TTask.create(
            () -> {
              runs.incrementAndGet();
              go.waitFor();
            },
            pool);
    assertThat(task.waitFor(10)).isFalse();
    assertThat(task.getStatus()).isEqualTo(TTaskStatus.CREATED);
    assertThat(task.start().start()).isSameAs(task);
    Await.until("it runs", () -> task.getStatus() == TTaskStatus.RUNNING);
    assertThat(task.waitFor(Duration.ofMillis(10))).isFalse();
    go.setEvent();
    assertThat(task.waitFor(Await.PATIENCE)).isTrue();
    task.start().cancel();
    assertThat(task.getStatus()).isEqualTo(TTaskStatus.COMPLETED);
    assertThat(runs).hasValue(1);
  }

  @Test
  void aTaskCancelledBeforeItBeginsNeverRuns() {
    TThreadPool single = Pools.of(1, 1);
    AtomicInteger runs = new AtomicInteger();
    TTask.run(go::waitFor, single);
    ITask queued = TTask.run(runs::incrementAndGet, single);
    assertThat(queued.getStatus()).isEqualTo(TTaskStatus.WAITING_TO_RUN);
    for (ITask task : List.of(queued, TTask.create(runs::incrementAndGet, single))) {
      task.cancel();
      assertThat(task.start().getStatus()).isEqualTo(TTaskStatus.CANCELED);
      assertThatThrownBy(task::waitFor).isInstanceOf(EOperationCancelled.class);
    }
    go.setEvent();
    Pools.drain(single);
    assertThat(runs).hasValue(0);
  }

  @Test
  void cancellingARunningTaskIsCooperative() {
    AtomicInteger checksPassed = new AtomicInteger();
    ITask task =
        TTask.run(
            () -> {
              TTask.currentTask().checkCanceled();
              checksPassed.incrementAndGet();
              go.waitFor();
              TTask.currentTask().checkCanceled();
              checksPassed.incrementAndGet();
            },
            pool);
    Await.until("it runs", () -> checksPassed.get() == 1);
    task.cancel();
    assertThat(task.waitFor(10)).isFalse();
    go.setEvent();
    assertThatThrownBy(task::waitFor).isInstanceOf(EOperationCancelled.class);
    assertThat(checksPassed).hasValue(1);
  }

  @Test
  void theCurrentTaskIsTheInnermost() {
    TThreadPool single = Pools.of(1, 1);
    IFuture<ITask> outer =
        TTask.future(
            () -> {
              IFuture<ITask> inner = TTask.future(TTask::currentTask, single);
              assertThat(inner.getValue()).isSameAs(inner);
              return TTask.currentTask();
            },
            single);
    assertThat(outer.getValue()).isSameAs(outer);
    assertThat(TTask.currentTask()).isNull();
    Pools.drain(single);
  }

  @Test
  void aLongChainOfWaitingTasksIsSpreadOverSeveralStacks() {
    // No idle thread takes a link, so only the limit on nesting moves the chain to another.
    TThreadPool narrow = Pools.of(1, 500);
    Map<Thread, Integer> links = new ConcurrentHashMap<>();
    assertThat(startChain(200, narrow, links).waitFor(Await.PATIENCE)).isTrue();
    Pools.drain(narrow);
    assertThat(links.values().stream().mapToInt(Integer::intValue).sum()).isEqualTo(200);
    assertThat(Collections.max(links.values()))
        .as("links on one stack: a task and at most 64 inside it")
        .isLessThanOrEqualTo(65);
  }

  private static ITask startChain(int length, TThreadPool on, Map<Thread, Integer> links) {
    return TTask.run(
        () -> {
          links.merge(Thread.currentThread(), 1, Integer::sum);
          if (length > 1) {
            startChain(length - 1, on, links).waitFor();
          }
        },
        on);
  }

  @Test
  void waitForAllWaitsForEach() {
    ITask[] tasks = {TTask.run(() -> {}), TTask.run(go::waitFor)};
    assertThat(TTask.waitForAll(tasks, 10)).isFalse();
    go.setEvent();
    assertThat(TTask.waitForAll(tasks)).isTrue();
    assertThat(tasks).extracting(ITask::getStatus).containsOnly(TTaskStatus.COMPLETED);
    assertThat(TTask.waitForAll()).isTrue();
  }

  @Test
  void waitForAllThrowsEveryFailureAndAStackTraceShowsThem() {
    Exception first = new IOException("first");
    Error second = new StackOverflowError("second");
    ITask cancelled = TTask.create(() -> {});
    cancelled.cancel();
    ITask failed =
        TTask.future(
            () -> {
              throw first;
            });
    ITask nested =
        TTask.run(
            () ->
                TTask.run(
                        () -> {
                          throw second;
                        })
                    .waitFor());
    StringWriter trace = new StringWriter();
    assertThatThrownBy(() -> TTask.waitForAll(cancelled, failed, nested))
        .isInstanceOfSatisfying(
            EAggregateException.class,
            e -> {
              assertThat(e.getInnerExceptions()).containsExactly(first, second);
              assertThat(e.getCount()).isEqualTo(2);
              e.printStackTrace(new PrintWriter(trace));
            });
    assertThat(trace.toString()).contains("Caused by: " + first, "Suppressed: " + second);
    assertThat(failed.getStatus()).isEqualTo(TTaskStatus.EXCEPTION);
    assertThatThrownBy(() -> TTask.waitForAll(TTask.run(() -> {}), cancelled))
        .isInstanceOf(EOperationCancelled.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 500})
  void waitForAnyGivesTheIndexOrMinusOne(int count) {
    ITask[] tasks =
        Stream.generate(() -> TTask.create(() -> {}, pool)).limit(count).toArray(ITask[]::new);
    assertThat(TTask.waitForAny(tasks, 10)).isEqualTo(-1);
    Thread waiter =
        threads.startBlocked(
            "waiter", () -> assertThat(TTask.waitForAny(tasks)).isEqualTo(count - 1));
    tasks[count - 1].start();
    threads.join(waiter);
    tasks[0].cancel();
    assertThat(TTask.waitForAny(tasks, 0)).isZero();
    assertThatThrownBy(TTask::waitForAny).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void waitForAnyIsNotHeldUpByAFuturesAction() {
    ITask task = TTask.create(() -> {}, pool);
    CompletableFuture<?> action = task.toCompletableFuture().thenRun(go::waitFor);
    Thread waiter = threads.startBlocked("waiter", () -> TTask.waitForAny(task));
    task.start();
    threads.join(waiter);
    assertThat(action).isNotDone();
  }

  @Test
  void aFutureGivesItsValue() {
    IFuture<Integer> future =
        TTask.future(
            () -> {
              go.waitFor();
              return 42;
            });
    CompletableFuture<Integer> early = future.toCompletableFuture();
    assertThat(early).isNotDone();
    go.setEvent();
    assertThat(future.getValue()).isEqualTo(42);
    assertThat(early).succeedsWithin(Await.PATIENCE).isEqualTo(42);
    assertThat(future.toCompletableFuture()).isCompletedWithValue(42);
    assertThat(TTask.<Object>future(() -> null).getValue()).isNull();
  }

  @Test
  void aFutureGivesItsFailure() {
    IOException failure = new IOException();
    IFuture<Object> future =
        TTask.future(
            () -> {
              throw failure;
            });
    assertThatThrownBy(future::getValue)
        .isInstanceOf(EAggregateException.class)
        .cause()
        .isSameAs(failure);
    assertThatThrownBy(future.toCompletableFuture()::join).cause().isSameAs(failure);
  }

  @Test
  void cancellationPassesBothWaysThroughACompletableFuture() {
    ITask task = TTask.create(() -> {});
    CompletableFuture<?> other = task.toCompletableFuture();
    task.toCompletableFuture().cancel(true);
    assertThat(task.getStatus()).isEqualTo(TTaskStatus.CANCELED);
    assertThat(other).isCancelled();
  }

  @Test
  void joinRunsBodiesSideBySide() {
    assertThat(TParallel.join(go::waitFor, go::setEvent).waitFor(Await.PATIENCE)).isTrue();
    assertThat(TParallel.join().waitFor(Await.PATIENCE)).isTrue();
  }

  @Test
  void joinGathersEveryFailure() {
    Runnable failing =
        () -> {
          throw new IllegalStateException();
        };
    assertThatThrownBy(TParallel.join(failing, () -> {}, failing)::waitFor)
        .isInstanceOfSatisfying(
            EAggregateException.class, e -> assertThat(e.getCount()).isEqualTo(2));
  }

  @Test
  void cancellingAJoinSparesTheBodiesThatHaveNotBegun() {
    TThreadPool single = Pools.of(1, 1);
    AtomicInteger begun = new AtomicInteger();
    Runnable body =
        () -> {
          begun.incrementAndGet();
          go.waitFor();
        };
    ITask whole = TParallel.join(new Runnable[] {body, body}, single);
    Await.until("one begins", () -> begun.get() == 1);
    whole.cancel();
    go.setEvent();
    assertThatThrownBy(whole::waitFor).isInstanceOf(EOperationCancelled.class);
    Pools.drain(single);
    assertThat(begun).hasValue(1);
  }

  @Test
  void eachTaskHasItsOwnId() {
    ITask first = TTask.create(() -> {});
    IFuture<Integer> second = TTask.future(() -> TTask.currentTask().getId());
    assertThat(second.getValue()).isEqualTo(second.getId()).isNotEqualTo(first.getId());
  }
}
