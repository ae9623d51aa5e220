package org.tthread.diagnostics.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.EventQueue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Checks;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.forms.Application;
import org.tthread.internal.support.ProblemCollector;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;
import org.tthread.threading.EAggregateException;
import org.tthread.threading.ITask;
import org.tthread.threading.TTask;
import org.tthread.threading.TTaskStatus;
import org.tthread.threading.TThreadPool;

class ChecksTest {
  @RegisterExtension final Logs logs = new Logs();
  private final Thread.UncaughtExceptionHandler usual = Thread.getDefaultUncaughtExceptionHandler();
  private final List<Throwable> passedOn = new CopyOnWriteArrayList<>();

  @SuppressWarnings("UnnecessaryLambda") // Its identity is compared.
  private final Thread.UncaughtExceptionHandler quiet = (thread, e) -> passedOn.add(e);

  private final RuntimeException bug = new IllegalStateException("bug");
  private final CriticalSection first = new CriticalSection();
  private final CriticalSection second = new CriticalSection();

  @BeforeEach
  void silence() {
    Thread.setDefaultUncaughtExceptionHandler(quiet);
  }

  @AfterEach
  void restore() {
    Thread.UncaughtExceptionHandler left = Thread.getDefaultUncaughtExceptionHandler();
    Thread.setDefaultUncaughtExceptionHandler(usual);
    assertThat(left).isSameAs(quiet);
    assertThat(Deadlocks.isChecking()).isFalse();
  }

  private static void check(Task test) throws Throwable {
    try (Checks checks = Checks.start()) {
      test.run();
    }
  }

  private static void fails(Task test, String... texts) {
    assertThatThrownBy(() -> check(test))
        .isInstanceOf(AssertionError.class)
        .hasMessageStartingWith("1 problem with threads")
        .hasMessageContainingAll(texts);
  }

  private static void nest(CriticalSection outer, CriticalSection inner) {
    try (var one = outer.guard();
        var two = inner.guard()) {
      assertThat(Deadlocks.isChecking()).isTrue();
    }
  }

  private void crash() {
    throw bug;
  }

  @ParameterizedTest
  @EnumSource
  void aCleanTestPasses(Main main) {
    main.run(
        () ->
            check(
                () -> {
                  nest(first, second);
                  Worker worker =
                      new Worker(
                          self -> {
                            nest(first, second);
                            self.synchronize(() -> {});
                          });
                  worker.setOnTerminate(thread -> {});
                  worker.start();
                  Application.waitFor(worker);
                  ITask failed = TTask.run(this::crash);
                  assertThatThrownBy(failed::waitFor).isInstanceOf(EAggregateException.class);
                }));
  }

  @Test
  void idlePoolThreadsAreNotLeftRunning() throws Throwable {
    ExecutorService pool = Executors.newCachedThreadPool();
    try (TThreadPool ours = new TThreadPool()) {
      check(
          () -> {
            assertThat(pool.submit(() -> 7).get()).isEqualTo(7);
            assertThat(TTask.future(() -> 7, ours).getValue()).isEqualTo(7);
          });
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void predictsADeadlockOfOlderLocksInEachTestAfresh() throws Throwable {
    for (int i = 0; i < 2; i++) {
      fails(
          () -> {
            nest(first, second);
            nest(second, first);
          },
          "Possible deadlock",
          "ChecksTest.nest");
    }
    check(() -> nest(first, second));
    check(() -> nest(second, first));
  }

  @Test
  void aLockMayBeHeldAcrossTheStartOrTheEnd() throws Throwable {
    first.enter();
    check(
        () -> {
          first.leave();
          second.enter();
        });
    second.leave();
    check(
        () -> {
          try (var held = first.guard()) {
            assertThat(second.tryEnter()).isTrue();
            second.leave();
          }
        });
  }

  @Test
  void predictsASectionHeldAcrossSynchronize() {
    fails(
        () -> {
          Main.onEdt(() -> first.guard().close());
          try (var held = first.guard()) {
            TThread.synchronize(null, () -> {});
          }
        },
        "across synchronize",
        "the main thread, took");
  }

  @Test
  void predictsAMonitorHeldAcrossSynchronizeInEachTest() {
    for (int i = 0; i < 2; i++) {
      fails(
          () -> {
            synchronized (this) {
              TThread.synchronize(null, () -> {});
            }
          },
          "the monitor of a " + getClass().getName(),
          "across synchronize");
    }
  }

  @Test
  void predictsAReentrantLockHeldAcrossSynchronizeOnce() {
    ReentrantLock lock = new ReentrantLock();
    fails(
        () -> {
          lock.lock();
          try {
            for (int i = 0; i < 3; i++) {
              TThread.synchronize(null, () -> {});
            }
          } finally {
            lock.unlock();
          }
        },
        "held a ReentrantLock across synchronize");
  }

  @Test
  void findsARealDeadlockEvenIfItsExceptionIsSwallowed() {
    Worker worker = new Worker(self -> first.guard().close());
    assertThatThrownBy(
            () ->
                check(
                    () -> {
                      try (var held = first.guard()) {
                        worker.start();
                        worker.waitFor();
                      } catch (EDeadlock e) {
                        // The span must find it all the same.
                      }
                      worker.waitFor();
                    }))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("eadlock", worker.getThreadName());
  }

  @Test
  void findsALockLeftHeldByAThreadThatEnds() {
    fails(
        () -> Worker.started(self -> first.enter()).waitFor(),
        "ends while it holds",
        "first used in the test");
  }

  @Test
  void findsACrashedThreadAndCarriesItsException() {
    assertThatThrownBy(() -> check(() -> Worker.started(self -> crash()).waitFor()))
        .hasMessageContaining("escaped execute")
        .hasSuppressedException(bug);
  }

  @Test
  void findsCrashesThatAreStillOnTheirWay() {
    for (int i = 0; i < 10; i++) {
      fails(() -> new Thread(this::crash, "plain").start(), "plain", "bug");
      fails(() -> TThread.queue(null, this::crash), "a call or a handler", "bug");
      fails(() -> EventQueue.invokeLater(this::crash), "AWT-EventQueue", "bug");
    }
    assertThat(passedOn).hasSize(30);
  }

  @Test
  void findsAFailedTaskThatNobodyWaitedFor() {
    AtomicReference<ITask> task = new AtomicReference<>();
    fails(
        () -> {
          task.set(TTask.run(this::crash));
          Await.until("it has begun", () -> task.get().getStatus() != TTaskStatus.WAITING_TO_RUN);
        },
        "nobody has waited",
        "bug");
    assertThatThrownBy(task.get()::waitFor).isInstanceOf(EAggregateException.class);
  }

  @Test
  void failuresThatWereHandledHideNoOther() {
    fails(
        () -> {
          assertThatThrownBy(TTask.run(this::crash)::waitFor)
              .isInstanceOf(EAggregateException.class);
          Worker.started(self -> crash()).waitFor();
        },
        "escaped execute");
  }

  @Test
  void findsAFreeze() {
    Duration delay = Deadlocks.getFreezeDelay();
    Deadlocks.setFreezeDelay(Duration.ofMillis(50));
    List<String> problems = new ArrayList<>();
    Checks checks = Checks.start();
    try {
      Main.onEdt(
          () -> {
            Await.until("it is reported", () -> problems.addAll(checks.takeProblems()));
            Deadlocks.setFreezeDelay(delay);
          });
    } finally {
      Deadlocks.setFreezeDelay(delay);
      checks.close();
    }
    assertThat(problems.get(0)).contains("main thread");
  }

  @Test
  void findsThreadsLeftRunningButNotOlderOnes() {
    CountDownLatch end = new CountDownLatch(1);
    Worker.started(self -> end.await());
    TTask.run(() -> {}).waitFor();
    CountDownLatch begun = new CountDownLatch(1);
    try {
      assertThatThrownBy(
              () ->
                  check(
                      () -> {
                        Worker.started(self -> end.await()).setThreadName("ours");
                        new Thread(() -> Await.open(end), "plain").start();
                        TTask.run(
                            () -> {
                              begun.countDown();
                              Await.open(end);
                            });
                        Await.open(begun);
                      }))
          .hasMessageStartingWith("3 problems")
          .hasMessageContainingAll("ours", "plain", "was left running");
    } finally {
      end.countDown();
    }
  }

  @Test
  void checksMayOverlapAndProblemsMayBeTaken() {
    Checks earlier = Checks.start();
    Checks later = Checks.start();
    Worker.started(self -> crash()).waitFor();
    List<String> taken = earlier.takeProblems();
    earlier.close();
    earlier.close();
    boolean stillChecking = Deadlocks.isChecking();
    assertThatThrownBy(later::close).hasMessageContaining("bug");
    assertThat(stillChecking).isTrue();
    assertThat(taken).singleElement().asString().contains("bug");
  }

  @Test
  void overlappingChecksMayCloseInEitherOrderAndCheckingEndsWithTheLast() {
    Checks outer = Checks.start();
    Checks inner = Checks.start();
    outer.close();
    assertThat(Deadlocks.isChecking()).isTrue();
    assertThat(Thread.getDefaultUncaughtExceptionHandler()).isNotSameAs(quiet);
    inner.close();
    assertThat(Deadlocks.isChecking() || ProblemCollector.isAnyOpen()).isFalse();
    Await.until("the watches end", () -> !Threads.isAnyNamed("TThread freeze"));
  }

  @Test
  void whatEscapesAPlainThreadIsCollectedAndPassedOn() {
    fails(
        () -> {
          Thread thread =
              new Thread(
                  () -> {
                    throw bug;
                  });
          thread.start();
          thread.join();
        },
        "bug");
    assertThat(passedOn).containsExactly(bug);
  }

  @Test
  void aChainOfCallsIsFollowedToItsEnd() {
    fails(
        () ->
            TThread.forceQueue(
                null,
                () ->
                    TThread.forceQueue(
                        null,
                        () -> {
                          TThread.sleep(50);
                          TThread.forceQueue(
                              null,
                              () -> {
                                throw bug;
                              });
                        })),
        "bug");
  }

  @Test
  void aMainThreadThatIsGoneIsNoProblem() throws Throwable {
    try {
      check(Classes::doneThreadSynchronization);
    } finally {
      Main.reset();
    }
    assertThat(passedOn).isEmpty();
  }

  @Test
  void findsADeadlockThatOnlyTheWatchdogSaw() {
    Thread owner = new Thread(first::enter);
    owner.start();
    Await.until("the owner has ended", () -> !owner.isAlive());
    fails(() -> assertThatThrownBy(first::enter).isInstanceOf(EDeadlock.class), "has ended");
  }

  @Test
  void aConsoleRunsTheCallsThatAreLeftBeforeTheChecksClose() {
    Runnable inTurn = () -> TThread.forceQueue(null, this::crash);
    Main.CONSOLE.run(() -> fails(() -> TThread.forceQueue(null, inTurn), "bug"));
  }
}
