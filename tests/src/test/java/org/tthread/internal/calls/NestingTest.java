package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateMainThreadHWnd;
import static org.tthread.windows.Messages.postMessage;
import static org.tthread.windows.Messages.sendNotifyMessage;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.MainFixture;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Worker;
import org.tthread.threading.TTask;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;
import org.tthread.windows.TMessage;
import org.tthread.windows.Windows;

/** Waits that run calls do not nest without end, and still end. */
class NestingTest extends MainFixture {
  private static final int CALLS = 2000;

  /** Far above the depth at which waits begin to hold back, and far below an overflow. */
  private static final int DEEPEST = 400;

  // Touched on the main thread alone.
  private final List<Integer> started = new ArrayList<>();
  private int depth;
  private int deepest;

  private final CountDownLatch ended = new CountDownLatch(CALLS);

  /** What a call does that runs further calls. */
  enum Serving {
    SHORT_TASK,
    TASK_THAT_SYNCHRONIZES,
    THREAD_WITH_ON_TERMINATE,
    CHECK_SYNCHRONIZE,
    PROCESS_MESSAGES,
    LIVE_WAIT,
    PEEK_MESSAGE;

    void run() {
      switch (this) {
        case SHORT_TASK -> TTask.waitForAll(TTask.run(() -> LockSupport.parkNanos(50_000)));
        case TASK_THAT_SYNCHRONIZES ->
            TTask.waitForAll(TTask.run(() -> TThread.synchronize(null, () -> {})));
        case THREAD_WITH_ON_TERMINATE -> {
          Worker worker = new Worker(self -> {});
          worker.setOnTerminate(thread -> {});
          worker.start();
          worker.waitFor();
        }
        case CHECK_SYNCHRONIZE -> Classes.checkSynchronize();
        case PROCESS_MESSAGES -> Application.processMessages();
        case LIVE_WAIT -> Application.waitFor(CompletableFuture.completedFuture(1));
        case PEEK_MESSAGE -> Messages.peekMessage(new TMessage(), null, 0, 0, Messages.PM_REMOVE);
      }
    }
  }

  private void queueAll(Serving serving) {
    for (int number : upTo(CALLS)) {
      TThread.forceQueue(null, () -> handle(number, serving));
    }
  }

  private void handle(int number, Serving serving) {
    started.add(number);
    deepest = Math.max(deepest, ++depth);
    try {
      if (reported.isEmpty()) {
        serving.run();
      }
    } finally {
      depth--;
      ended.countDown();
    }
  }

  private void assertAllRanInOrder() {
    Await.open(ended);
    assertThat(reported).isEmpty();
    assertThat(started).isEqualTo(upTo(CALLS));
    assertThat(deepest).isLessThan(DEEPEST);
    assertThat(logs.errors()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void callsThatServeKeepTheirOrderOnTheEdt(Serving serving) {
    Main.onEdt(() -> queueAll(serving));
    assertAllRanInOrder();
  }

  @ParameterizedTest
  @EnumSource(names = "THREAD_WITH_ON_TERMINATE", mode = EnumSource.Mode.EXCLUDE)
  void callsThatServeKeepTheirOrderInAConsole(Serving serving) {
    threads.run(
        () -> {
          Classes.initThreadSynchronization();
          queueAll(serving);
          while (ended.getCount() > 0) {
            Classes.checkSynchronize();
          }
        });
    assertAllRanInOrder();
  }

  @ParameterizedTest
  @CsvSource({
    "LIVE_WAIT, false",
    "PROCESS_MESSAGES, false",
    "PROCESS_MESSAGES, true",
    "CHECK_SYNCHRONIZE, true",
    "SHORT_TASK, true"
  })
  void messagesWhoseHandlersServeKeepTheirOrder(Serving serving, boolean sent) {
    HWND hwnd = allocateMainThreadHWnd(message -> handle((int) message.wParam, serving));
    Task deliverAll =
        () -> {
          for (int number : upTo(CALLS)) {
            assertThat(
                    sent
                        ? sendNotifyMessage(hwnd, WM_USER, number, 0)
                        : postMessage(hwnd, WM_USER, number, 0))
                .isTrue();
          }
        };
    Main.onEdt(() -> threads.run(deliverAll));
    assertAllRanInOrder();
  }

  /** Ways to wait that end only if a later queued call runs. */
  enum Needing {
    WAIT_FOR,
    TASK,
    CHECK_SYNCHRONIZE_LOOP,
    CHECK_SYNCHRONIZE_WAIT,
    PROCESS_MESSAGES_LOOP,
    GET_MESSAGE;

    void await() {
      CountDownLatch ran = new CountDownLatch(1);
      for (int i = 0; i < 5; i++) {
        TThread.forceQueue(null, () -> {});
      }
      TThread.forceQueue(null, ran::countDown);
      if (this == GET_MESSAGE) {
        TThread.forceQueue(null, () -> Messages.postMessage(null, Messages.WM_USER, 0, 0));
      }
      while (ran.getCount() > 0) {
        switch (this) {
          case WAIT_FOR -> Worker.started(self -> Await.open(ran)).waitFor();
          case TASK -> TTask.waitForAll(TTask.run(() -> Await.open(ran)));
          case CHECK_SYNCHRONIZE_LOOP -> Classes.checkSynchronize();
          case CHECK_SYNCHRONIZE_WAIT -> Classes.checkSynchronize(Windows.INFINITE);
          case PROCESS_MESSAGES_LOOP -> Application.processMessages();
          case GET_MESSAGE -> Messages.getMessage(new TMessage(), null, 0, 0);
        }
      }
    }
  }

  /** Runs the body inside that many queued calls, each of which waits for the next. */
  private static void atDepth(int levels, Runnable body) {
    if (levels == 0) {
      body.run();
      return;
    }
    AtomicBoolean done = new AtomicBoolean();
    TThread.forceQueue(
        null,
        () -> {
          try {
            atDepth(levels - 1, body);
          } finally {
            done.set(true);
          }
        });
    while (!done.get()) {
      Classes.checkSynchronize(Windows.INFINITE);
    }
  }

  @ParameterizedTest
  @EnumSource
  void deepWaitThatNeedsALaterCallEnds(Main main) {
    List<Needing> done = new ArrayList<>();
    Runnable waits =
        () -> {
          for (Needing needing : Needing.values()) {
            needing.await();
            done.add(needing);
          }
        };
    threads.run(() -> main.run(() -> atDepth(100, waits)));
    assertThat(done).containsExactly(Needing.values());
    assertThat(logs.errors()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void deepWaitKeepsAWorkersCallsInOrder(Main main) {
    Worker.Body calls =
        self -> {
          for (int number : upTo(20)) {
            if (number % 4 == 3) {
              self.synchronize(() -> started.add(number));
            } else {
              self.queue(() -> started.add(number));
            }
          }
        };
    threads.run(() -> main.run(() -> atDepth(40, () -> Worker.started(calls).waitFor())));
    assertThat(started).isEqualTo(upTo(20));
  }

  @Test
  void deepWaitServesTheAwaitedThreadAheadOfOthers() {
    Runnable wait =
        () -> {
          threads.run(() -> TThread.queue(null, () -> started.add(0)));
          Worker awaited =
              Worker.started(
                  self -> {
                    self.queue(() -> started.add(1));
                    self.synchronize(() -> started.add(2));
                  });
          Await.until("all are pending", () -> Classes.getBacklog() == 3);
          awaited.waitFor();
          while (started.size() < 3) {
            Classes.checkSynchronize();
          }
        };
    Main.CONSOLE.run(() -> atDepth(40, wait));
    assertThat(started).containsExactly(1, 2, 0);
  }

  @Test
  void deepDrainLetsASynchronizedCallPassOnlyTheCallsOfOthers() {
    Runnable drain =
        () -> {
          threads.startBlocked(
              "ordered",
              () -> {
                TThread.queue(null, () -> started.add(0));
                TThread.synchronize(null, () -> started.add(1));
              });
          threads.startBlocked("held up", () -> TThread.synchronize(null, () -> started.add(2)));
          while (started.size() < 3) {
            Classes.checkSynchronize();
          }
        };
    Main.CONSOLE.run(() -> atDepth(40, drain));
    assertThat(started).containsExactly(2, 0, 1);
  }

  @Test
  void deepPeekWaitsForACallThatCameBeforeItsMessage() {
    Runnable peek =
        () -> {
          TThread.forceQueue(null, () -> started.add(0));
          Messages.postMessage(null, Messages.WM_USER, 0, 0);
          assertThat(Messages.peekMessage(new TMessage(), null, 0, 0, Messages.PM_REMOVE)).isTrue();
          started.add(1);
        };
    threads.run(() -> Main.CONSOLE.run(() -> atDepth(70, peek)));
    assertThat(started).containsExactly(0, 1);
  }

  @ParameterizedTest
  @CsvSource({"32, 1", "96, 4"})
  void patienceDoublesWithDepth(int levels, long millis) {
    AtomicLong waited = new AtomicLong();
    Runnable wait =
        () -> {
          long start = System.nanoTime();
          atDepth(1, () -> waited.set(System.nanoTime() - start));
        };
    Main.CONSOLE.run(() -> atDepth(levels, wait));
    assertThat(waited.get()).isGreaterThanOrEqualTo(millis * 1_000_000);
  }

  @Test
  void shallowDrainSeesEveryPendingCall() {
    Main.CONSOLE.run(
        () ->
            atDepth(
                30,
                () -> {
                  upTo(10).forEach(n -> TThread.forceQueue(null, () -> started.add(n)));
                  assertThat(Classes.checkSynchronize()).isTrue();
                  assertThat(started).isEqualTo(upTo(10));
                }));
  }
}
