package org.tthread.windows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.WM_QUIT;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.postMessage;
import static org.tthread.windows.Messages.sendMessage;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.createEvent;
import static org.tthread.windows.Windows.createMutex;
import static org.tthread.windows.Windows.releaseMutex;
import static org.tthread.windows.Windows.setEvent;
import static org.tthread.windows.Windows.waitForMultipleObjects;
import static org.tthread.windows.Windows.waitForSingleObject;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.diagnostics.Inspector;
import org.tthread.kernel.EDeadlock;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

class Win32DeadlockTest {
  /** Long enough for a waiter to look several times. */
  private static final long SEVERAL_LOOKS_MS = 150;

  @RegisterExtension final Logs logs = new Logs();
  @RegisterExtension final Threads threads = new Threads();

  private final Duration defaultDelay = Deadlocks.getDelay();
  private final Queue<EDeadlock> thrown = new ConcurrentLinkedQueue<>();
  private final CountDownLatch both = new CountDownLatch(2);
  private final Waitable first = createMutex(false);
  private final Waitable second = createMutex(false);

  @BeforeEach
  void lowerTheDelay() {
    Deadlocks.setDelay(Duration.ZERO);
  }

  @AfterEach
  void restoreTheDelay() {
    Deadlocks.setDelay(defaultDelay);
  }

  private void meet() {
    both.countDown();
    Await.open(both);
  }

  private void holding(Waitable mutex, Runnable body) {
    Win32.take(mutex);
    try {
      meet();
      body.run();
    } catch (EDeadlock e) {
      thrown.add(e);
    } finally {
      releaseMutex(mutex);
    }
  }

  private void assertOneDeadlock(String... parts) {
    threads.joinAll();
    assertThat(thrown).hasSize(1);
    assertThat(thrown.element().getMessage()).contains(parts);
    assertThat(Inspector.report()).contains(parts);
    Await.until("it is logged", () -> !logs.errors().isEmpty());
  }

  private void assertNoAlarm() {
    threads.joinAll();
    assertThat(thrown).isEmpty();
    assertThat(logs.errors()).isEmpty();
  }

  @Test
  void throughTwoMutexes() {
    threads.start("left", () -> holding(first, () -> waitForSingleObject(second, INFINITE)));
    threads.start("right", () -> holding(second, () -> waitForSingleObject(first, INFINITE)));
    assertOneDeadlock(first.toString(), second.toString());
  }

  @Test
  void throughASentMessage() {
    CompletableFuture<HWND> hwnd = new CompletableFuture<>();
    threads.start(
        "receiver",
        () -> {
          hwnd.complete(allocateHWnd(message -> {}));
          holding(second, () -> Win32.take(first));
        });
    threads.start("sender", () -> holding(first, () -> sendMessage(hwnd.join(), WM_USER, 0, 0)));
    assertOneDeadlock(first.toString(), hwnd.join().toString());
  }

  @ParameterizedTest(name = "in a wait for all: {0}")
  @ValueSource(booleans = {false, true})
  void throughAThreadsHandle(boolean all) {
    Worker worker = Worker.started(self -> holding(second, () -> Win32.take(first)));
    Waitable[] handles = {worker.getHandle(), all ? createEvent(true, true) : second};
    threads.run(() -> holding(first, () -> waitForMultipleObjects(handles, all, INFINITE)));
    Win32.take(worker.getHandle());
    assertOneDeadlock(first.toString(), all ? "all of" : "any of");
  }

  @ParameterizedTest(name = "the way out is a mutex: {0}")
  @ValueSource(booleans = {false, true})
  void aWaitForAnyWithAWayOutIsNone(boolean mutex) throws InterruptedException {
    Waitable wayOut = mutex ? createMutex(true) : createEvent(true, false);
    Thread left =
        threads.start(
            "left",
            () ->
                holding(
                    first,
                    () ->
                        assertThat(
                                waitForMultipleObjects(Win32.list(second, wayOut), false, INFINITE))
                            .isOne()));
    Thread right = threads.start("right", () -> holding(second, () -> Win32.take(first)));
    Await.blocked(left);
    Await.blocked(right);
    Thread.sleep(SEVERAL_LOOKS_MS);
    assertThat(mutex ? releaseMutex(wayOut) : setEvent(wayOut)).isTrue();
    assertNoAlarm();
  }

  @Test
  void mutualSendsAreNone() {
    HWND[] receivers = new HWND[2];
    AtomicInteger finished = new AtomicInteger();
    for (int i = 0; i < 2; i++) {
      int self = i;
      threads.start(
          "peer",
          () -> {
            receivers[self] = allocateHWnd(message -> message.result = message.wParam + 1);
            meet();
            for (int n = 0; n < 1000; n++) {
              assertThat(sendMessage(receivers[1 - self], WM_USER, n, 0)).isEqualTo(n + 1);
            }
            if (finished.incrementAndGet() == 1) {
              Win32.loop();
            } else {
              postMessage(receivers[1 - self], WM_QUIT, 0, 0);
            }
          });
    }
    assertNoAlarm();
  }

  @Test
  void theInspectorShowsWhoWaitsForAMutexAReceiverOrAThread() {
    threads.run(
        () -> {
          Win32.take(first);
          HWND hwnd = allocateHWnd(message -> {});
          Worker worker = Worker.started(self -> Win32.take(first));
          threads.startBlocked("sender", () -> sendMessage(hwnd, WM_USER, 0, 0));
          threads.startBlocked("joiner", () -> Win32.take(worker.getHandle()));
          Await.until(
              "all are listed",
              () ->
                  Stream.of(first.toString(), hwnd.toString(), "joiner")
                      .allMatch(Inspector.report()::contains));
          releaseMutex(first);
        });
    assertNoAlarm();
  }
}
