package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.Classes;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.syncobjs.TEvent;
import org.tthread.sysutils.EAbort;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;

class TaskFailureTest {
  @RegisterExtension final Logs logs = new Logs();

  private static Runnable failing(String message) {
    return () -> {
      throw new IllegalStateException(message);
    };
  }

  @Test
  void onlyAFailureThatNobodyAsksForIsLogged() {
    assertThatThrownBy(TTask.run(failing("was awaited"))::waitFor)
        .isInstanceOf(EAggregateException.class);
    assertThat(TTask.run(failing("was converted")).toCompletableFuture())
        .failsWithin(Await.PATIENCE);
    TTask.waitForAny(
        TTask.run(
            () -> {
              throw new EAbort("was aborted");
            }));
    TTask.waitForAny(TTask.run(failing("was ignored")));
    TThreadPool.getDefault().queueWorkItem(failing("was queued"));
    Await.until("it is logged", () -> logs.errors().toString().contains("was queued"));
    assertThat(logs.errors().toString())
        .containsOnlyOnce("was ignored")
        .doesNotContain("was awaited", "was converted", "was aborted");
  }

  @Test
  void aFailureAfterCancellationIsLogged() {
    ITask task =
        TTask.run(
            () -> {
              TTask.currentTask().cancel();
              failing("too late").run();
            });
    assertThatThrownBy(task::waitFor).isInstanceOf(EOperationCancelled.class);
    assertThat(logs.errors().toString()).contains("too late");
  }

  @Test
  void aCancellationThatALoopPassesOnIsNoFailure() {
    ITask task =
        TTask.run(
            () -> {
              ITask self = TTask.currentTask();
              self.cancel();
              TParallel.forRange(1, 4, i -> self.checkCanceled());
            });
    assertThatThrownBy(task::waitFor).isInstanceOf(EOperationCancelled.class);
    assertThat(logs.errors()).isEmpty();
  }

  @Test
  void aRealFailureBesideACancellationIsLogged() {
    ITask task =
        TTask.run(
            () -> {
              TTask.currentTask().cancel();
              throw new EAggregateException(new EAbort("quiet"), new IllegalStateException("loud"));
            });
    assertThatThrownBy(task::waitFor).isInstanceOf(EOperationCancelled.class);
    assertThat(logs.errors()).singleElement().asString().contains("loud", task.toString());
  }

  @Test
  void freeingAPoolInsideALockThatItsHookWantsGetsADeadlock() {
    TThreadPool single = Pools.of(1, 1);
    CriticalSection section = new CriticalSection();
    single.setOnThreadTerminate(thread -> section.guard().close());
    TTask.run(() -> {}, single).waitFor();
    try (var held = section.guard()) {
      // Whichever of the two waits is ended, the other then ends too.
      var unused = catchThrowable(single::free);
    }
    Await.until("it is logged", () -> !logs.errors().isEmpty());
    assertThat(logs.errors().get(0)).contains("Deadlock:", "the work of " + single + " to end");
    Pools.drain(single);
  }

  @Test
  void theJvmEndsDespiteRunningTasksAndLogsWhatNobodyAskedFor() {
    Jvm.Result result = Jvm.run(Exits.class);
    assertThat(result.successOutput() + result.err())
        .containsOnlyOnce("was ignored")
        .containsOnlyOnce("in a hook")
        .doesNotContain("was awaited");
  }

  static final class Exits {
    public static void main(String[] args) {
      Classes.initThreadSynchronization();
      TTask.run(new TEvent(true, false)::waitFor);
      try {
        TTask.run(failing("was awaited")).waitFor();
      } catch (EAggregateException expected) {
        TTask.waitForAny(TTask.run(failing("was ignored")));
      }
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    Await.until(
                        "the exit hook has swept",
                        () ->
                            Thread.getAllStackTraces().keySet().stream()
                                .noneMatch(thread -> thread.getName().equals("TThread exit")));
                    TTask.waitForAny(TTask.run(failing("in a hook")));
                  }));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void tasksThatWaitForEachOtherGetADeadlock(int count) {
    ITask[] tasks = new ITask[count];
    AtomicInteger running = new AtomicInteger();
    TEvent allRun = new TEvent(true, false);
    for (int i = 0; i < count; i++) {
      int next = (i + 1) % count;
      tasks[i] =
          TTask.create(
              () -> {
                if (running.incrementAndGet() == count) {
                  allRun.setEvent();
                }
                allRun.waitFor();
                tasks[next].waitFor();
              });
    }
    Stream.of(tasks).forEach(ITask::start);
    assertThatThrownBy(() -> TTask.waitForAll(tasks, Await.PATIENCE))
        .isInstanceOf(EAggregateException.class)
        .cause()
        .isInstanceOf(EDeadlock.class)
        .hasMessageContaining(tasks[0].toString());
  }

  @Test
  void aBodyThatWaitsForTheTaskOfItsLoopGetsADeadlock() {
    ITask task =
        TTask.run(
            () -> {
              ITask self = TTask.currentTask();
              TParallel.forRange(1, 4, i -> TTask.waitForAny(self));
            });
    assertThatThrownBy(() -> task.waitFor(Await.PATIENCE)).hasCauseInstanceOf(EDeadlock.class);
  }

  @Test
  void aLoopsFailureSurvivesTheDeadlockOfItsCaller() {
    TThreadPool pair = Pools.of(2, 2);
    CriticalSection section = new CriticalSection();
    RuntimeException planned = new IllegalStateException("planned");
    AtomicReference<Thread> other = new AtomicReference<>();
    ITask task =
        TTask.run(
            () -> {
              Thread caller = Thread.currentThread();
              try (var held = section.guard()) {
                TParallel.forRange(
                    1,
                    0,
                    1,
                    i -> {
                      if (Thread.currentThread() != caller) {
                        other.set(Thread.currentThread());
                        section.enter();
                        section.leave();
                        return;
                      }
                      Await.until(
                          "the other body waits",
                          () -> other.get() != null && Await.isBlocked(other.get()));
                      throw planned;
                    },
                    pair);
              }
            },
            pair);
    assertThatThrownBy(() -> task.waitFor(Await.PATIENCE))
        .cause()
        .isInstanceOf(EDeadlock.class)
        .hasSuppressedException(planned);
    Pools.drain(pair);
  }

  @Test
  void aFailureWhoseWaiterIsStillBusyWithAnotherTaskIsNotLogged() {
    TEvent never = new TEvent(true, false);
    ITask failed = TTask.create(failing("held back"));
    Thread waiter =
        new Thread(
            () -> {
              var unused =
                  catchThrowable(() -> TTask.waitForAll(TTask.run(never::waitFor), failed));
            });
    waiter.start();
    Await.blocked(waiter);
    failed.start();
    TTask.waitForAny(failed);
    TTask.run(failing("ignored"));
    Await.until("a later one is logged", () -> logs.errors().toString().contains("ignored"));
    never.setEvent();
    Await.until("the watcher ends", () -> !Threads.isAnyNamed("TThread housekeeping"));
    assertThat(logs.errors().toString()).doesNotContain("held back");
  }
}
