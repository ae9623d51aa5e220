package org.tthread.windows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.PM_NOREMOVE;
import static org.tthread.windows.Messages.PM_REMOVE;
import static org.tthread.windows.Messages.QS_ALLINPUT;
import static org.tthread.windows.Messages.QS_SENDMESSAGE;
import static org.tthread.windows.Messages.WM_APP;
import static org.tthread.windows.Messages.WM_QUIT;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.deallocateHWnd;
import static org.tthread.windows.Messages.dispatchMessage;
import static org.tthread.windows.Messages.getMessage;
import static org.tthread.windows.Messages.peekMessage;
import static org.tthread.windows.Messages.postMessage;
import static org.tthread.windows.Messages.postQuitMessage;
import static org.tthread.windows.Messages.postThreadMessage;
import static org.tthread.windows.Messages.sendMessage;
import static org.tthread.windows.Windows.ERROR_ACCESS_DENIED;
import static org.tthread.windows.Windows.ERROR_INVALID_THREAD_ID;
import static org.tthread.windows.Windows.ERROR_INVALID_WINDOW_HANDLE;
import static org.tthread.windows.Windows.ERROR_NOT_ENOUGH_QUOTA;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.WAIT_TIMEOUT;
import static org.tthread.windows.Windows.createEvent;
import static org.tthread.windows.Windows.getCurrentThreadId;
import static org.tthread.windows.Windows.msgWaitForMultipleObjects;
import static org.tthread.windows.Windows.setEvent;

import java.awt.SecondaryLoop;
import java.awt.Toolkit;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.TThread;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

/** A queue lasts as long as its thread, so each test uses threads of its own. */
class MessagesTest {
  @RegisterExtension final Threads threads = new Threads();

  private final List<Long> seen = new CopyOnWriteArrayList<>();
  private final TMessage taken = new TMessage();

  @AfterEach
  void reset() {
    Main.reset();
  }

  private void note(TMessage message) {
    seen.add(message.wParam);
    message.result = message.wParam + 1;
  }

  private static HWND onEdt(Consumer<TMessage> handler) {
    AtomicReference<HWND> hwnd = new AtomicReference<>();
    Main.onEdt(() -> hwnd.set(allocateHWnd(handler)));
    return hwnd.get();
  }

  @Test
  void tenThousandPostsWaitInOrderAndNoMore() {
    threads.run(
        () -> {
          for (int i = 0; i < 10_000; i++) {
            assertThat(postMessage(null, WM_USER, i, -i, "cargo")).isTrue();
          }
          Win32.assertFails(ERROR_NOT_ENOUGH_QUOTA, () -> postMessage(null, WM_USER, 0, 0));
          for (long i = 0; i < 10_000; i++) {
            getMessage(taken, null, 0, 0);
            assertThat(List.of(taken.wParam, taken.lParam, taken.object))
                .isEqualTo(List.of(i, -i, "cargo"));
          }
          assertThat(peekMessage(taken, null, 0, 0, PM_REMOVE)).isFalse();
          assertThat(postMessage(null, WM_USER, 0, 0)).isTrue();
        });
  }

  @Test
  void sentOvertakesPostedAndQuitComesLast() {
    threads.run(
        () -> {
          HWND hwnd = allocateHWnd(this::note);
          postQuitMessage(9);
          postMessage(hwnd, WM_USER, 1, 0);
          threads.startBlocked(
              "sender", () -> assertThat(sendMessage(hwnd, WM_USER, 2, 0)).isEqualTo(3));
          while (getMessage(taken, null, 0, 0)) {
            dispatchMessage(taken);
          }
          assertThat(taken.wParam).isEqualTo(9);
          assertThat(peekMessage(taken, null, 0, 0, PM_REMOVE)).isFalse();
        });
    assertThat(seen).containsExactly(2L, 1L);
  }

  @Test
  void filtersLeaveOtherMessagesInPlace() {
    threads.run(
        () -> {
          HWND hwnd = allocateHWnd(this::note);
          postMessage(null, WM_USER, 1, 0);
          postMessage(null, WM_APP, 2, 0);
          postMessage(hwnd, WM_USER, 3, 0);
          assertThat(peekMessage(taken, hwnd, WM_APP, WM_APP, PM_REMOVE)).isFalse();
          peekMessage(taken, hwnd, 0, 0, PM_NOREMOVE);
          note(taken);
          getMessage(taken, null, WM_APP, WM_APP);
          note(taken);
          while (peekMessage(taken, null, 0, 0, PM_REMOVE)) {
            note(taken);
          }
        });
    assertThat(seen).containsExactly(3L, 2L, 1L, 3L);
  }

  @Test
  void aThreadTakesPostsOnlyWhileItHasAQueue() {
    threads.run(
        () -> {
          long id = getCurrentThreadId();
          threads.run(
              () ->
                  Win32.assertFails(
                      ERROR_INVALID_THREAD_ID, () -> postThreadMessage(id, WM_USER, 0, 0)));
          // Posting gives the poster a queue.
          assertThat(postThreadMessage(id, WM_USER, 0, 0)).isTrue();
          assertThat(threads.call(() -> postThreadMessage(id, WM_USER, 0, 0))).isTrue();
        });
    Thread looper = threads.startBlocked("looper", Win32::loop);
    assertThat(postThreadMessage(looper.getId(), WM_QUIT, 0, 0)).isTrue();
    threads.join(looper);
    Win32.assertFails(
        ERROR_INVALID_THREAD_ID, () -> postThreadMessage(looper.getId(), WM_USER, 0, 0));
  }

  @Test
  void onlyItsThreadMayReadOrDeallocateAReceiver() {
    threads.run(
        () -> {
          HWND hwnd = allocateHWnd(this::note);
          postMessage(hwnd, WM_USER, 1, 0);
          threads.run(
              () -> {
                Win32.assertFails(ERROR_ACCESS_DENIED, () -> deallocateHWnd(hwnd));
                Win32.assertFails(ERROR_ACCESS_DENIED, () -> getMessage(taken, hwnd, 0, 0));
              });
          assertThat(peekMessage(taken, hwnd, 0, 0, PM_NOREMOVE)).isTrue();
          assertThat(deallocateHWnd(hwnd)).isTrue();
          assertThat(peekMessage(taken, null, 0, 0, PM_REMOVE)).isFalse();
          Win32.assertFails(ERROR_INVALID_WINDOW_HANDLE, () -> postMessage(hwnd, WM_USER, 0, 0));
          Win32.assertFails(ERROR_INVALID_WINDOW_HANDLE, () -> deallocateHWnd(hwnd));
        });
  }

  @ParameterizedTest(name = "deallocated: {0}")
  @ValueSource(booleans = {false, true})
  void aSenderIsReleasedWhenTheReceiverGoes(boolean deallocate) {
    threads.run(
        () -> {
          HWND hwnd = allocateHWnd(this::note);
          Thread sender =
              threads.startBlocked(
                  "sender",
                  () ->
                      Win32.assertFails(
                          ERROR_INVALID_WINDOW_HANDLE,
                          () -> sendMessage(hwnd, WM_USER, 1, 0) != 0));
          if (deallocate) {
            deallocateHWnd(hwnd);
            threads.join(sender);
          }
        });
    threads.joinAll();
    assertThat(seen).isEmpty();
  }

  @Test
  void unreadMessagesDoNotKeepAnEndedThreadForGood() {
    WeakReference<Thread> ended =
        threads.call(
            () -> {
              Thread self = Thread.currentThread();
              postMessage(allocateHWnd(message -> self.interrupt()), WM_USER, 0, 0);
              return new WeakReference<>(self);
            });
    Await.until(
        "it is collected",
        () -> {
          for (int i = 0; i < 20; i++) {
            threads.run(() -> postQuitMessage(0));
          }
          threads.joinAll();
          System.gc();
          return ended.refersTo(null);
        });
  }

  @Test
  void aReceiverOnTheEdtOutlivesThatThread() {
    List<Thread> handlers = new CopyOnWriteArrayList<>();
    HWND hwnd =
        onEdt(
            message -> {
              handlers.add(Thread.currentThread());
              note(message);
            });
    assertThat(sendMessage(hwnd, WM_USER, 1, 0)).isEqualTo(2);
    Await.until("AWT ends its thread", () -> !handlers.get(0).isAlive());
    postMessage(hwnd, WM_USER, 2, 0);
    postMessage(hwnd, WM_USER, 3, 0);
    Await.until("both arrive", () -> seen.size() == 3);
    assertThat(sendMessage(hwnd, WM_USER, 4, 0)).isEqualTo(5);
    assertThat(seen).containsExactly(1L, 2L, 3L, 4L);
  }

  @ParameterizedTest(name = "opened by a sent message: {0}")
  @ValueSource(booleans = {false, true})
  void aModalLoopInAHandlerGetsTheMessagesBehindIt(boolean sent) {
    SecondaryLoop modal = Toolkit.getDefaultToolkit().getSystemEventQueue().createSecondaryLoop();
    HWND hwnd =
        onEdt(
            message -> {
              if (message.wParam == 1) {
                modal.enter();
              } else {
                modal.exit();
              }
              note(message);
            });
    Main.onEdt(
        () -> {
          postMessage(hwnd, WM_USER, sent ? 2 : 1, 0);
          if (sent) {
            threads.startBlocked("sender", () -> sendMessage(hwnd, WM_USER, 1, 0));
          } else {
            postMessage(hwnd, WM_USER, 2, 0);
          }
        });
    Await.until("both are handled", () -> seen.size() == 2);
    assertThat(seen).containsExactly(2L, 1L);
  }

  @ParameterizedTest
  @EnumSource
  void theMainThreadAnswersSendsInWaitForButTakesNoPosts(Main main) {
    main.run(
        () -> {
          HWND hwnd = allocateHWnd(this::note);
          Worker worker =
              Worker.started(
                  self -> {
                    postMessage(hwnd, WM_USER, 1, 0);
                    self.setReturnValue((int) sendMessage(hwnd, WM_USER, 2, 0));
                  });
          assertThat(worker.waitFor()).isEqualTo(3);
          assertThat(seen).containsExactly(2L);
          deallocateHWnd(hwnd);
        });
  }

  @Test
  void msgWaitWakesForNewMessagesOfTheKindsAsked() {
    threads.run(
        () -> {
          Waitable[] event = {createEvent(false, false)};
          HWND hwnd = allocateHWnd(this::note);
          Thread self = Thread.currentThread();
          threads.start(
              "poster",
              () -> {
                Await.blocked(self);
                postMessage(hwnd, WM_USER, 1, 0);
              });
          assertThat(msgWaitForMultipleObjects(event, false, INFINITE, QS_ALLINPUT)).isOne();
          assertThat(msgWaitForMultipleObjects(event, false, 0, QS_SENDMESSAGE))
              .isEqualTo(WAIT_TIMEOUT);
          assertThat(msgWaitForMultipleObjects(event, true, 0, QS_ALLINPUT))
              .isEqualTo(WAIT_TIMEOUT);
          setEvent(event[0]);
          assertThat(msgWaitForMultipleObjects(event, false, 0, QS_ALLINPUT)).isZero();
          peekMessage(taken, null, 0, 0, PM_NOREMOVE);
          assertThat(msgWaitForMultipleObjects(event, false, 0, QS_ALLINPUT))
              .isEqualTo(WAIT_TIMEOUT);
          threads.start("sender", () -> sendMessage(hwnd, WM_USER, 2, 0));
          assertThat(msgWaitForMultipleObjects(null, false, INFINITE, QS_SENDMESSAGE)).isZero();
          assertThat(seen).isEmpty();
          peekMessage(taken, null, 0, 0, PM_NOREMOVE);
          assertThat(seen).containsExactly(2L);
        });
  }

  @ParameterizedTest
  @EnumSource
  void msgWaitOnTheMainThreadWakesForASynchronizedCall(Main main) {
    main.run(
        () -> {
          peekMessage(taken, null, 0, 0, PM_REMOVE);
          threads.start("caller", () -> TThread.synchronize(null, () -> seen.add(1L)));
          assertThat(
                  msgWaitForMultipleObjects(
                      Win32.list(createEvent(true, false)), false, Await.PATIENCE, QS_ALLINPUT))
              .isOne();
          assertThat(seen).isEmpty();
          peekMessage(taken, null, 0, 0, PM_REMOVE);
          assertThat(seen).containsExactly(1L);
        });
  }
}
