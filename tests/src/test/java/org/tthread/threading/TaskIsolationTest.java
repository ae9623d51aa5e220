package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.TThread;
import org.tthread.syncobjs.TEvent;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;

/** What a task has of those that ran before it on its thread, or that wait below it. */
@SuppressWarnings("ThreadPriorityCheck")
class TaskIsolationTest {
  private record Setup(boolean interrupted, int priority, ClassLoader loader) {
    static Setup current() {
      Thread thread = Thread.currentThread();
      return new Setup(
          thread.isInterrupted(), thread.getPriority(), thread.getContextClassLoader());
    }

    void apply() {
      Thread thread = Thread.currentThread();
      thread.setPriority(priority);
      thread.setContextClassLoader(loader);
      if (interrupted) {
        thread.interrupt();
      }
    }
  }

  private static final Setup CLEAN =
      new Setup(false, Thread.NORM_PRIORITY, TTask.class.getClassLoader());
  private static final Setup ODD = new Setup(true, Thread.MIN_PRIORITY, new ClassLoader() {});

  @RegisterExtension final Threads threads = new Threads();
  @RegisterExtension final Logs logs = new Logs();
  private final TThreadPool pool = Pools.of(1, 1);
  private final CountDownLatch running = new CountDownLatch(1);
  private final TEvent go = new TEvent(true, false);

  @AfterEach
  void drain() {
    go.setEvent();
    Pools.drain(pool);
    assertThat(logs.errors()).isEmpty();
  }

  private <T> T inTask(Callable<T> body) {
    return TTask.future(body, pool).getValue();
  }

  @Test
  void aThreadHasNothingOfItsStarter() {
    InheritableThreadLocal<String> local = new InheritableThreadLocal<>();
    threads.run(
        () -> {
          local.set("the starter's");
          ODD.apply();
          pool.queueWorkItem(() -> {});
        });
    assertThat(inTask(local::get)).isNull();
    assertThat(inTask(Setup::current)).isEqualTo(CLEAN);
  }

  @Test
  void aTaskHasNothingOfTheOneBefore() {
    pool.queueWorkItem(
        () -> {
          go.waitFor();
          ODD.apply();
        });
    IFuture<Setup> next = TTask.future(Setup::current, pool);
    go.setEvent();
    assertThat(next.getValue()).isEqualTo(CLEAN);
  }

  @Test
  void anInlinedTaskAndItsWaiterExchangeNothing() {
    List<Setup> seen =
        inTask(
            () -> {
              TTask.run(ODD::apply, pool).waitFor();
              Setup afterOdd = Setup.current();
              ODD.apply();
              return List.of(afterOdd, inTask(Setup::current), Setup.current());
            });
    assertThat(seen).containsExactly(CLEAN, CLEAN, ODD);
  }

  @Test
  void anInlinedTaskLeavesTheQueueWithItsResult() {
    WeakReference<Object> result =
        inTask(
            () -> {
              WeakReference<Object> inlined = new WeakReference<>(inTask(Object::new));
              // Still inside the waiter, so the pool's one thread cannot have emptied the queue.
              Await.until(
                  "the result is collected",
                  () -> {
                    System.gc();
                    return inlined.refersTo(null);
                  });
              return inlined;
            });
    assertThat(result.get()).isNull();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10})
  void aDependentActionMayWaitForTheWaiter(int max) throws Exception {
    TThreadPool own = Pools.of(1, max);
    ITask load = TTask.create(() -> {}, own);
    ITask parse = TTask.create(() -> load.start().waitFor(), own);
    CompletableFuture<Void> report = load.toCompletableFuture().thenRun(parse::waitFor);
    parse.start();
    assertThat(report).succeedsWithin(Await.PATIENCE);
    Pools.drain(own);
  }

  @Test
  void aForeignCancellationIsAFailure() {
    CancellationException foreign = new CancellationException();
    ITask task =
        TTask.create(
            () -> {
              throw foreign;
            },
            pool);
    CompletableFuture<?> future = task.toCompletableFuture();
    task.start();
    assertThatThrownBy(future::join)
        .isInstanceOf(CompletionException.class)
        .cause()
        .isSameAs(foreign);
    assertThat(future.isCancelled()).isFalse();
    assertThat(task.getStatus()).isEqualTo(TTaskStatus.EXCEPTION);
  }

  @Test
  void checkTerminatedAnswersForTheInnermostTask() {
    List<Boolean> answers = new ArrayList<>();
    ITask task =
        TTask.run(
            () -> {
              answers.add(TThread.checkTerminated());
              TTask.currentTask().cancel();
              answers.add(inTask(TThread::checkTerminated));
              answers.add(TThread.checkTerminated());
            },
            pool);
    assertThatThrownBy(task::waitFor).isInstanceOf(EOperationCancelled.class);
    assertThat(answers).containsExactly(false, false, true);
    assertThat(inTask(TThread::checkTerminated)).isFalse();
  }

  @Test
  void cancelAndInterruptEndsABlockingCallSilently() {
    ITask task =
        TTask.future(
            () -> {
              running.countDown();
              return new CountDownLatch(1).await(1, TimeUnit.DAYS);
            },
            pool);
    Await.open(running);
    task.cancelAndInterrupt();
    assertThatThrownBy(() -> task.waitFor(Await.PATIENCE)).isInstanceOf(EOperationCancelled.class);
  }

  @Test
  void cancelAndInterruptOfAnEndedTaskSparesTheNext() {
    ITask ended = TTask.run(() -> {}, pool);
    IFuture<Setup> next = TTask.future(this::pause, pool);
    Await.open(running);
    ended.cancelAndInterrupt();
    go.setEvent();
    assertThat(next.getValue()).isEqualTo(CLEAN);
    assertThat(ended.getStatus()).isEqualTo(TTaskStatus.COMPLETED);
  }

  @Test
  void cancelAndInterruptOfAWaiterSparesTheTaskItRunsInline() {
    List<Boolean> interrupted = new ArrayList<>();
    ITask waiter =
        TTask.run(
            () -> {
              interrupted.add(inTask(this::pause).interrupted());
              interrupted.add(Setup.current().interrupted());
            },
            pool);
    Await.open(running);
    waiter.cancelAndInterrupt();
    go.setEvent();
    assertThatThrownBy(waiter::waitFor).isInstanceOf(EOperationCancelled.class);
    assertThat(interrupted).containsExactly(false, true);
  }

  private Setup pause() {
    running.countDown();
    go.waitFor();
    return Setup.current();
  }

  @Test
  void anInlinedTasksFutureDoesNotQueueBehindThoseWhoJoinIt() {
    TThreadPool pair = Pools.of(1, 2);
    ITask outer =
        TTask.run(
            () -> {
              ITask inner = TTask.run(() -> {}, pair);
              CompletableFuture<?> future = inner.toCompletableFuture();
              pair.queueWorkItem(future::join);
              inner.waitFor();
              future.join();
            },
            pair);
    assertThat(outer.waitFor(Await.PATIENCE)).isTrue();
    Pools.drain(pair);
  }
}
