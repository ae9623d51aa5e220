package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;

/** What is left when a task or a loop has gone its way. */
class AftermathTest extends PoolFixture {
  @RegisterExtension final Logs logs = new Logs();

  @Test
  void eachTaskFindsItsThreadAsOnThreadStartLeftIt() {
    TThreadPool single = Pools.of(1, 1);
    ClassLoader loader = new ClassLoader() {};
    single.setOnThreadStart(thread -> Thread.currentThread().setContextClassLoader(loader));
    single.queueWorkItem(() -> Thread.currentThread().setContextClassLoader(null));
    assertThat(
            TTask.future(() -> Thread.currentThread().getContextClassLoader(), single).getValue())
        .isSameAs(loader);
    Pools.drain(single);
  }

  @Test
  void aLoopsBodyKeepsItsInterruptAcrossATaskThatItRunsInline() {
    TThreadPool single = Pools.of(1, 1);
    List<Boolean> interrupted = new ArrayList<>();
    IntConsumer body =
        i -> {
          Thread.currentThread().interrupt();
          TTask.run(() -> interrupted.add(Thread.interrupted()), single).waitFor();
          interrupted.add(Thread.interrupted());
        };
    Main.CONSOLE.run(() -> TParallel.forRange(1, 1, 1, body, single));
    assertThat(interrupted).containsExactly(false, true);
    Pools.drain(single);
  }

  @Test
  void anEmptyAggregateIsAFailureLikeAnyOther() {
    ITask task =
        TTask.run(
            () -> {
              TTask.currentTask().cancel();
              throw new EAggregateException();
            },
            pool);
    TTask.waitForAny(task);
    assertThat(logs.errors()).singleElement().asString().contains("0 failures");
  }

  @Test
  void theIndexThatBreaksALoopNeedNotExit() {
    TLoopResult result =
        TParallel.forRange(
            0,
            7,
            7,
            (i, state) -> {
              state.breakLoop();
              assertThat(state.shouldExit()).isFalse();
            },
            pool);
    assertThat(result.getLowestBreakIteration()).hasValue(7);
  }

  @Test
  void aLoopWhoseCallerHasLeftBeginsNoMoreAndLogsALateFailure() {
    CriticalSection section = new CriticalSection();
    AtomicReference<Thread> other = new AtomicReference<>();
    AtomicBoolean faulted = new AtomicBoolean();
    Thread caller = Thread.currentThread();
    TParallel.IntBody body =
        (i, state) -> {
          if (Thread.currentThread() == caller) {
            Await.until(
                "the other waits", () -> other.get() != null && Await.isBlocked(other.get()));
            return;
          }
          other.set(Thread.currentThread());
          section.guard().close();
          faulted.set(state.isFaulted());
          throw new IllegalStateException("late");
        };
    try (var held = section.guard()) {
      assertThatThrownBy(() -> TParallel.forRange(1, 0, 1, body, pool))
          .isInstanceOf(EDeadlock.class);
    }
    Await.until(
        "it is logged", () -> logs.errors().toString().contains("after its caller had left"));
    assertThat(faulted).isTrue();
  }

  @Test
  void aBacklogThatComesAfterTheWatchHasEndedGetsAnother() {
    TThreadPool narrow = Pools.of(1, 10);
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    TTask.run(() -> {}, narrow).waitFor();
    Await.until(
        "the watch ends",
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(each -> each.getName().endsWith(" watch") && !before.contains(each)));
    Semaphore permit = new Semaphore(0);
    narrow.queueWorkItem(permit::acquireUninterruptibly);
    assertThat(TTask.run(permit::release, narrow).waitFor(Await.PATIENCE)).isTrue();
    Pools.drain(narrow);
  }

  @Test
  void aThreadIsANamedDaemonWhoeverStartsIt() throws InterruptedException {
    AtomicReference<Thread> runner = new AtomicReference<>();
    Thread starter =
        new Thread(() -> runner.set(TTask.future(Thread::currentThread, pool).getValue()));
    starter.setDaemon(false);
    starter.start();
    starter.join();
    assertThat(runner.get().isDaemon()).isTrue();
    assertThat(runner.get().getName()).startsWith("TThreadPool-");
  }

  @Test
  void aFailureIsLoggedIfItsOnlyWaiterHasTimedOut() {
    ITask task =
        TTask.run(
            () -> {
              go.waitFor();
              throw new IllegalStateException("after the timeout");
            },
            pool);
    assertThat(task.waitFor(0)).isFalse();
    go.setEvent();
    Await.until("it is logged", () -> logs.errors().toString().contains("after the timeout"));
  }

  @Test
  void pollingALongTaskLeavesNothingOnIt() throws ReflectiveOperationException {
    ITask task = TTask.run(go::waitFor, pool);
    assertThat(TTask.waitForAny(new ITask[] {task}, 1)).isEqualTo(-1);
    Field listeners = task.getClass().getDeclaredField("listeners");
    listeners.setAccessible(true);
    assertThat((Collection<?>) listeners.get(task)).isEmpty();
  }
}
