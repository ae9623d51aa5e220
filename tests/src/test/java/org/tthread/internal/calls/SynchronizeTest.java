package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.awt.EventQueue;
import java.awt.SecondaryLoop;
import java.awt.Toolkit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.kernel.TWaitResult;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Requeuer;
import org.tthread.tests.support.Threads;

/** Where, when and in what order calls run. */
class SynchronizeTest {
  @RegisterExtension final Threads threads = new Threads();
  private final List<String> ran = new CopyOnWriteArrayList<>();

  @AfterEach
  void reset() {
    Main.reset();
  }

  private Runnable note(String name) {
    return () -> ran.add(name);
  }

  @Test
  void theMainThreadIsTheEdtByDefault() {
    assertThat(Classes.isMainThread()).isFalse();
    assertThat(TThread.synchronizeGet(EventQueue::isDispatchThread)).isTrue();
    assertThat(TThread.synchronizeGet(Classes::isMainThread)).isTrue();
  }

  @Test
  void aNamedMainThreadDisplacesTheEdtAndCannotBeDisplaced() {
    Main.CONSOLE.run(
        () -> {
          Main.onEdt(() -> assertThat(Classes.isMainThread()).isFalse());
          threads.run(
              () ->
                  assertThatThrownBy(Classes::initThreadSynchronization)
                      .isInstanceOf(EThread.class));
          assertThat(Classes.getMainThreadID()).isEqualTo(Thread.currentThread().getId());
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void onTheMainThreadOnlyForceQueueDefers(Main main) {
    main.run(
        () -> {
          TThread.forceQueue(null, note("forced"));
          TThread.synchronize(null, note("synchronized"));
          TThread.queue(null, note("queued"));
          assertThat(TThread.trySynchronize(note("tried"), 0)).isTrue();
          assertThat(ran).containsExactly("synchronized", "queued", "tried");
          assertThat(Classes.checkSynchronize()).isTrue();
          assertThat(ran).hasSize(4).endsWith("forced");
          assertThat(Classes.checkSynchronize()).isFalse();
          assertThat(Classes.checkSynchronize(2)).isFalse();
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void aPoolThreadMayCall(Main main) {
    main.run(
        () -> {
          var caller =
              CompletableFuture.supplyAsync(() -> TThread.synchronizeGet(Thread::currentThread));
          assertThat(Classes.checkSynchronize(Await.PATIENCE)).isTrue();
          assertThat(caller.join()).isSameAs(Thread.currentThread());
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void aVirtualThreadMayCall(Main main) {
    assumeTrue(Runtime.version().feature() >= 21, "there are no virtual threads");
    main.run(
        () -> {
          var answer = new CompletableFuture<Thread>();
          Runnable body = () -> answer.complete(TThread.synchronizeGet(Thread::currentThread));
          Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, body);
          assertThat(Classes.checkSynchronize(Await.PATIENCE)).isTrue();
          assertThat(answer.join()).isSameAs(Thread.currentThread());
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void callsRunOnceAndInOrder(Main main) {
    if (main == Main.CONSOLE) {
      Classes.initThreadSynchronization();
    }
    int calls = 3000;
    List<List<Integer>> seen = new ArrayList<>();
    CountDownLatch finished = new CountDownLatch(4);
    for (int t = 0; t < 4; t++) {
      List<Integer> own = new ArrayList<>();
      seen.add(own);
      threads.start(
          "sender " + t,
          () -> {
            for (int i = 0; i < calls; i++) {
              Integer number = i;
              if (i % 50 == 0) {
                TThread.synchronize(null, () -> own.add(number));
              } else {
                TThread.queue(null, () -> own.add(number));
              }
            }
            TThread.queue(null, finished::countDown);
          });
    }
    while (main == Main.CONSOLE && finished.getCount() > 0) {
      assertThat(Classes.checkSynchronize(Await.PATIENCE)).isTrue();
    }
    Await.open(finished);
    List<Integer> expected = IntStream.range(0, calls).boxed().toList();
    assertThat(seen).allSatisfy(own -> assertThat(own).isEqualTo(expected));
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void aNestedDrainSeesTheRestOfTheBatch(Main main) {
    main.run(
        () -> {
          TThread.forceQueue(
              null,
              () -> {
                ran.add("begin");
                Classes.checkSynchronize();
                ran.add("end");
              });
          threads.startBlocked("caller", () -> TThread.synchronize(null, note("second")));
          Await.until("both are pending", () -> Classes.getBacklog() == 2);
          TThread.forceQueue(null, note("third"));
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("begin", "second", "third", "end");
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void aWaitForInsideACallSeesTheRestOfTheBatch(Main main) {
    main.run(
        () -> {
          TThread worker =
              TThread.createAnonymousThread(() -> TThread.synchronize(null, note("worker")));
          TThread.forceQueue(
              null,
              () -> {
                worker.waitFor();
                ran.add("waited");
              });
          worker.start();
          Await.until("both are pending", () -> Classes.getBacklog() == 2);
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("worker", "waited");
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void aDrainEndsThoughCallsKeepArriving(Main main) {
    main.run(
        () -> {
          Requeuer requeuer = Requeuer.start();
          assertThat(Classes.checkSynchronize()).isTrue();
          assertThat(requeuer.rounds()).isOne();
          requeuer.stop();
        });
  }

  @Test
  void aCallThatOpensAModalLoopDoesNotStrandThoseBehindIt() {
    SecondaryLoop dialog = Toolkit.getDefaultToolkit().getSystemEventQueue().createSecondaryLoop();
    try {
      // Both are pending before either runs, and no caller waits who could wake the loop again.
      Main.onEdt(
          () -> {
            TThread.forceQueue(null, () -> ran.add(dialog.enter() ? "closed" : "never opened"));
            TThread.forceQueue(null, note("behind"));
          });
      Await.until("the call behind the modal one runs", () -> ran.contains("behind"));
    } finally {
      dialog.exit();
    }
    Await.until("the modal call returns", () -> ran.size() == 2);
    assertThat(ran).containsExactly("behind", "closed");
  }

  @Test
  void checkSynchronizeThrowsOffTheMainThread() {
    assertThatThrownBy(Classes::checkSynchronize)
        .isInstanceOf(EThread.class)
        .hasMessageContaining("not the main thread");
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void synchronizeRethrowsTheSameObjectWithTheCallersStack(Main main) {
    main.run(
        () -> {
          var failure = new IllegalStateException();
          Thread caller =
              threads.start(
                  "the caller",
                  () ->
                      assertThatThrownBy(
                              () ->
                                  TThread.synchronize(
                                      null,
                                      () -> {
                                        throw failure;
                                      }))
                          .isSameAs(failure));
          Classes.checkSynchronize(Await.PATIENCE);
          threads.join(caller);
          assertThat(failure.getSuppressed()).hasSize(1);
          assertThat(failure.getSuppressed()[0])
              .hasMessageContaining("the caller")
              .hasStackTraceContaining("SynchronizeTest");
        });
  }

  @Test
  void synchronizeDoesNotOvertakeInvokeLater() {
    AtomicInteger latest = new AtomicInteger();
    Requeuer requeuer = Requeuer.start();
    for (int i = 1; i <= 2000; i++) {
      if (i == 300) {
        requeuer.stop();
      }
      int number = i;
      EventQueue.invokeLater(() -> latest.set(number));
      assertThat(TThread.synchronizeGet(latest::get)).isEqualTo(number);
    }
  }

  @Test
  void synchronizeGetPassesNullOn() {
    assertThat(TThread.<Object>synchronizeGet(() -> null)).isNull();
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void aTimedOutCallNeverRuns(Main main) {
    main.run(
        () -> {
          assertThat(threads.call(() -> TThread.trySynchronize(note("polled"), 0))).isFalse();
          assertThat(threads.call(() -> TThread.trySynchronize(note("late"), 5))).isFalse();
          assertThat(Classes.checkSynchronize()).isFalse();
          assertThat(ran).isEmpty();
        });
  }

  @Test
  void aTimedCallThatHasStartedIsSeenToItsEnd() {
    Runnable slow =
        () -> {
          TThread.sleep(60);
          ran.add("slow");
        };
    Await.until("a call starts in time", () -> TThread.trySynchronize(slow, 20));
    assertThat(ran).containsExactly("slow");
    TThread.synchronize(null, () -> {});
    assertThat(ran).containsExactly("slow");
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void queueLatestKeepsThePlaceOfTheFirstAndTheActionOfTheLast(Main main) {
    main.run(
        () -> {
          TThread.queueLatest(null, List.of(1), note("old"));
          TThread.queueLatest(null, List.of(2), note("other key"));
          TThread.queueLatest(TThread.current(), List.of(1), note("other tag"));
          TThread.queueLatest(null, List.of(1), note("new"));
          Classes.checkSynchronize();
          TThread.queueLatest(null, List.of(1), note("again"));
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("new", "other key", "other tag", "again");
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void delayedCallsRunWhenDueAndNotBefore(Main main) {
    main.run(
        () -> {
          long start = System.nanoTime();
          TThread.forceQueue(null, note("never"), Duration.ofDays(1));
          TThread.forceQueue(null, note("at once"), 0);
          TThread.forceQueue(null, note("first"), 10);
          TThread.forceQueue(null, note("second"), 30);
          while (ran.size() < 3) {
            assertThat(Classes.checkSynchronize(Await.PATIENCE)).isTrue();
          }
          assertThat(Duration.ofNanos(System.nanoTime() - start))
              .isGreaterThanOrEqualTo(Duration.ofMillis(30));
          assertThat(ran).containsExactly("at once", "first", "second");
        });
  }

  @Test
  void aDelayedCallWakesTheEdt() {
    var onEdt = new CompletableFuture<Boolean>();
    TThread.forceQueue(null, () -> onEdt.complete(EventQueue.isDispatchThread()), 5);
    assertThat(onEdt).succeedsWithin(Await.PATIENCE).isEqualTo(true);
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void theExecutorAlwaysDefers(Main main) {
    main.run(
        () -> {
          var future =
              CompletableFuture.supplyAsync(Thread::currentThread, Classes.mainThreadExecutor());
          assertThat(future).isNotDone();
          Classes.checkSynchronize();
          assertThat(future).isCompletedWithValue(Thread.currentThread());
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void syncEventIsSetWhileCallsArePending(Main main) {
    main.run(
        () -> {
          Runnable call = note("call");
          assertThat(Classes.SyncEvent.waitFor(0)).isEqualTo(TWaitResult.TIMEOUT);
          threads.start("sender", () -> TThread.queue(null, call));
          assertThat(Classes.SyncEvent.waitFor(Await.PATIENCE)).isEqualTo(TWaitResult.SIGNALED);
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("call");
          assertThat(Classes.SyncEvent.waitFor(0)).isEqualTo(TWaitResult.TIMEOUT);
          TThread.forceQueue(null, call);
          TThread.removeQueuedEvents(call);
          assertThat(Classes.SyncEvent.waitFor(0)).isEqualTo(TWaitResult.TIMEOUT);
          assertThatThrownBy(Classes.SyncEvent::free).isInstanceOf(IllegalStateException.class);
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void doneRefusesWaitingAndLaterCallers(Main main) {
    main.run(
        () -> {
          TThread.forceQueue(null, note("dropped"));
          Thread caller =
              threads.start(
                  "caller", () -> assertGone(() -> TThread.synchronize(null, note("waiting"))));
          Await.until("both are pending", () -> Classes.getBacklog() == 2);
          Classes.doneThreadSynchronization();
          threads.join(caller);
          assertGone(() -> TThread.synchronize(null, note("later")));
          assertGone(() -> TThread.queue(null, note("later")));
          assertGone(() -> TThread.forceQueue(null, note("later"), 1));
          Classes.initThreadSynchronization();
          assertThat(Classes.checkSynchronize()).isFalse();
          assertThat(ran).isEmpty();
        });
  }

  @Test
  void aConsoleMainThreadThatEndsRefusesWaitingAndLaterCallers() {
    CountDownLatch named = new CountDownLatch(1);
    threads.start(
        "console",
        () -> {
          Classes.initThreadSynchronization();
          named.countDown();
          Await.until("a call is pending", () -> Classes.getBacklog() == 1);
        });
    Await.open(named);
    assertGone(() -> TThread.synchronize(null, note("waiting")));
    assertGone(() -> TThread.queue(null, note("later")));
    assertThat(ran).isEmpty();
  }

  private static void assertGone(Runnable call) {
    assertThatThrownBy(call::run).isInstanceOf(EThread.class).hasMessageContaining("is gone");
  }
}
