package org.tthread.classes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.awt.EventQueue;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.forms.Application;
import org.tthread.kernel.TWaitResult;
import org.tthread.kernel.Waitable;
import org.tthread.sysutils.EAbort;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

class ThreadLifecycleTest {
  @RegisterExtension final Threads threads = new Threads();
  @RegisterExtension final Logs logs = new Logs();

  private static Worker idler() {
    return Worker.started(self -> self.sleepUnlessTerminated(Waitable.INFINITE));
  }

  @Test
  void threadSuspendsOnlyItself() {
    Worker worker =
        new Worker(
            self -> {
              self.suspend();
              self.setReturnValue(2);
            });
    worker.resume();
    Await.until("it suspends itself", worker::isSuspended);
    assertThatThrownBy(worker::suspend).isInstanceOf(EThread.class);
    assertThat(worker.waitFor(20)).isEqualTo(TWaitResult.TIMEOUT);
    worker.resume();
    assertThat(worker.waitFor()).isEqualTo(2);
    assertThat(worker.isSuspended()).isFalse();
  }

  @Test
  void freeEndsEverySuspension() {
    Worker worker =
        Worker.started(
            self -> {
              self.suspend();
              self.suspend();
            });
    Await.until("it suspends itself", worker::isSuspended);
    worker.free();
    assertThat(worker.hooks).containsExactly("execute", "terminatedSet", "destroy");
  }

  @ParameterizedTest
  @EnumSource
  void threadTerminatedBeforeItRunsSkipsExecuteButFiresOnTerminate(Main main) {
    Worker worker = new Worker(self -> {});
    worker.setOnTerminate(sender -> worker.hooks.add("OnTerminate"));
    main.run(
        () -> {
          worker.terminate();
          worker.start();
          worker.waitFor();
        });
    assertThat(worker.hooks).containsExactly("terminatedSet", "OnTerminate");
  }

  @Test
  void fatalExceptionIsLoggedUnlessItIsAnAbort() {
    Worker aborted =
        Worker.started(
            self -> {
              throw new EAbort();
            });
    aborted.waitFor();
    assertThat(aborted.getFatalException()).isInstanceOf(EAbort.class);
    assertThat(logs.errors()).isEmpty();

    IOException failure = new IOException("disk");
    Worker failed =
        Worker.started(
            self -> {
              throw failure;
            });
    failed.waitFor();
    assertThat(failed.getFatalException()).isSameAs(failure);
    assertThat(logs.errors()).singleElement().asString().contains(failed.getThreadName(), "disk");
  }

  @ParameterizedTest
  @EnumSource
  void freeOnTerminateAndReturnValueAreReadBeforeOnTerminate(Main main) {
    Worker worker = new Worker(self -> self.setReturnValue(1));
    worker.setOnTerminate(
        sender -> {
          sender.setReturnValue(2);
          sender.setFreeOnTerminate(true);
        });
    main.run(
        () -> {
          worker.start();
          assertThat(worker.waitFor()).isOne();
        });
    assertThat(worker.hooks).containsExactly("execute");
  }

  @ParameterizedTest
  @EnumSource
  void exceptionInOnTerminateIsReportedAndTheRestStillHappens(Main main) {
    List<Throwable> reported = new ArrayList<>();
    Worker worker = new Worker(self -> {});
    worker.setFreeOnTerminate(true);
    worker.setOnTerminate(
        sender -> {
          throw new ArithmeticException();
        });
    main.run(
        () -> {
          Application.setOnException(reported::add);
          worker.start();
          worker.waitFor();
        });
    assertThat(reported).singleElement().isInstanceOf(ArithmeticException.class);
    assertThat(worker.isFinished()).isTrue();
    assertThat(worker.getFatalException()).isNull();
    assertThat(worker.hooks).containsExactly("execute", "destroy");
  }

  @Test
  void hooksThatThrowCannotKeepAThreadFromEnding() {
    Worker worker =
        new Worker(self -> {}) {
          @Override
          protected void doTerminate() {
            throw new AssertionError("in doTerminate");
          }

          @Override
          protected void destroy() {
            throw new AssertionError("in destroy");
          }
        };
    worker.setFreeOnTerminate(true);
    worker.start();
    worker.waitFor();
    assertThat(logs.errors())
        .satisfiesExactly(
            first -> assertThat(first).contains("in doTerminate"),
            second -> assertThat(second).contains("in destroy"));
  }

  @ParameterizedTest
  @EnumSource
  void threadCannotBeWaitedForByItselfOrItsOnTerminate(Main main) {
    List<Throwable> thrown = new ArrayList<>();
    Consumer<TThread> misuse =
        thread -> {
          thrown.add(catchThrowable(thread::waitFor));
          thrown.add(catchThrowable(thread::free));
        };
    Worker worker = new Worker(misuse::accept);
    worker.setOnTerminate(misuse);
    main.run(
        () -> {
          worker.start();
          worker.waitFor();
        });
    assertThat(thrown).hasSize(4).allMatch(EThread.class::isInstance);
    assertThat(worker.isTerminated()).isFalse();
  }

  @Test
  void manyThreadsMayWaitAndFreeButDestroyRunsOnce() {
    Worker worker = idler();
    worker.setReturnValue(5);
    for (int i = 0; i < 4; i++) {
      threads.startBlocked(
          "waiter",
          () -> {
            assertThat(worker.waitFor()).isEqualTo(5);
            worker.free();
          });
    }
    assertThat(worker.getHandle().waitFor(0)).isEqualTo(TWaitResult.TIMEOUT);
    worker.terminate();
    threads.joinAll();
    assertThat(worker.waitFor()).isEqualTo(5);
    assertThat(worker.getHandle().waitFor(0)).isEqualTo(TWaitResult.SIGNALED);
    assertThat(worker.hooks).containsOnlyOnce("destroy");
    assertThatThrownBy(worker.getHandle()::free).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void threadThatFreedItselfIsStillSafeToUse() {
    Worker worker = new Worker(self -> self.setReturnValue(3));
    worker.setFreeOnTerminate(true);
    worker.start();
    assertThat(worker.waitFor()).isEqualTo(3);
    worker.terminate();
    worker.free();
    assertThat(worker.isTerminated()).isTrue();
    assertThat(worker.hooks).containsExactly("execute", "destroy");
  }

  @ParameterizedTest
  @EnumSource
  void threadThatFreesItselfDropsItsQueuedCalls(Main main) {
    Worker worker =
        new Worker(
            self -> {
              self.queue(() -> self.hooks.add("tagged"));
              TThread.queue(null, () -> self.hooks.add("untagged"));
            });
    worker.setFreeOnTerminate(true);
    main.run(
        () -> {
          worker.start();
          worker.getHandle().waitFor();
          Classes.checkSynchronize();
        });
    assertThat(worker.hooks).containsExactly("execute", "destroy", "untagged");
  }

  @ParameterizedTest
  @EnumSource
  void mainThreadWaitsForAndFreesAWorkerThatKeepsSynchronizing(Main main) {
    AtomicInteger calls = new AtomicInteger();
    main.run(
        () -> {
          Worker.started(
                  self -> {
                    for (int i = 0; i < 1000; i++) {
                      self.synchronize(calls::incrementAndGet);
                    }
                  })
              .waitFor();
          assertThat(calls).hasValue(1000);

          Worker endless =
              Worker.started(
                  self -> {
                    while (!self.isTerminated()) {
                      self.synchronize(calls::incrementAndGet);
                    }
                  });
          while (calls.get() < 2000) {
            assertThat(endless.waitFor(1)).isEqualTo(TWaitResult.TIMEOUT);
          }
          endless.free();
          assertThat(endless.hooks).endsWith("destroy");
          assertThat(endless.getFatalException()).isNull();
        });
  }

  @Test
  void waitForOnTheEdtServesOtherThreadsCallsAndNoEvents() {
    List<String> ran = new ArrayList<>();
    Main.EDT.run(
        () -> {
          EventQueue.invokeLater(() -> ran.add("event"));
          Worker awaited = idler();
          threads.start(
              "other",
              () ->
                  TThread.synchronize(
                      null,
                      () -> {
                        ran.add("call");
                        awaited.terminate();
                      }));
          awaited.waitFor();
          assertThat(ran).containsExactly("call");
        });
  }

  @Test
  void sleepEndsOnTerminate() {
    Worker worker = new Worker(self -> {});
    assertThat(worker.sleepUnlessTerminated(1)).isTrue();
    threads.startBlocked(
        "sleeper", () -> assertThat(worker.sleepUnlessTerminated(Duration.ofDays(1))).isFalse());
    worker.terminate();
    assertThat(worker.sleepUnlessTerminated(0)).isFalse();
  }

  @Test
  void checkTerminatedAnswersForTheCallingThread() {
    List<Boolean> answers = new ArrayList<>();
    Worker.started(
            self -> {
              answers.add(TThread.checkTerminated());
              self.terminate();
              answers.add(TThread.checkTerminated());
            })
        .waitFor();
    assertThat(answers).containsExactly(false, true);
  }

  @Test
  void closeStopsAThreadEvenIfItsTerminateIsOverriddenAway() {
    Worker worker =
        new Worker(self -> Await.until("it is told", self::isTerminated)) {
          @Override
          public void terminate() {}
        };
    try (worker) {
      worker.start();
      Await.until("it runs", () -> worker.hooks.contains("execute"));
    }
    assertThat(worker.getFatalException()).isNull();
    assertThat(worker.hooks).containsExactly("execute", "destroy");
  }

  @Test
  void destroyMayFreeItsOwnThreadAgain() {
    Worker worker =
        new Worker(self -> self.setFreeOnTerminate(true)) {
          @Override
          protected void destroy() {
            free();
            super.destroy();
          }
        };
    worker.start();
    worker.waitFor();
    assertThat(worker.hooks).containsExactly("execute", "destroy");
  }
}
