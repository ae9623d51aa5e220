package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.PM_NOREMOVE;
import static org.tthread.windows.Messages.PM_REMOVE;
import static org.tthread.windows.Messages.WM_USER;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.MainFixture;
import org.tthread.tests.support.Worker;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;
import org.tthread.windows.TMessage;
import org.tthread.windows.Windows;

/** Calls and messages reach the main thread in one order, and leave nothing behind. */
class CallsAndMessagesTest extends MainFixture {
  private final List<Integer> seen = Collections.synchronizedList(new ArrayList<>());

  /** The ways in which a main thread handles both calls and posted messages. */
  enum Pump {
    GET_MESSAGE,
    PEEK_MESSAGE;

    void once() {
      TMessage message = new TMessage();
      if (this == GET_MESSAGE
          ? Messages.getMessage(message, null, 0, 0)
          : Messages.peekMessage(message, null, 0, 0, PM_REMOVE)) {
        Messages.dispatchMessage(message);
      }
    }
  }

  private HWND window() {
    return Messages.allocateHWnd(
        message -> {
          seen.add((int) message.wParam);
          message.result = message.wParam + 1;
        });
  }

  private static void post(HWND window, int number) {
    assertThat(Messages.postMessage(window, WM_USER, number, 0)).isTrue();
  }

  /** Delivers {@code count} numbers in mixed ways: the last two by a post and by OnTerminate. */
  private Worker sender(HWND window, int count, boolean mayWait) {
    Worker worker =
        new Worker(
            self -> {
              Random random = new Random(1);
              for (int number : upTo(count - 2)) {
                switch (random.nextInt(mayWait ? 4 : 3)) {
                  case 0 -> post(window, number);
                  case 1 -> self.queue(() -> seen.add(number));
                  case 2 -> TThread.forceQueue(null, () -> seen.add(number));
                  default -> self.synchronize(() -> seen.add(number));
                }
              }
              post(window, count - 2);
            });
    worker.setOnTerminate(
        thread -> {
          seen.add(count - 1);
          Messages.postQuitMessage(0);
        });
    worker.start();
    return worker;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneOrderOnTheEdt(boolean mayWait) {
    sender(TThread.synchronizeGet(this::window), 2000, mayWait).waitFor();
    assertThat(seen).isEqualTo(upTo(2000));
  }

  @ParameterizedTest
  @EnumSource
  void oneOrderInAConsoleLoop(Pump pump) {
    threads.run(
        () -> {
          Classes.initThreadSynchronization();
          Worker worker = sender(window(), 1000, true);
          while (seen.size() < 1000) {
            pump.once();
          }
          worker.waitFor();
        });
    assertThat(seen).isEqualTo(upTo(1000));
  }

  @ParameterizedTest
  @EnumSource
  void oneOrderWhenAllIsPendingBeforeTheLoopStarts(Pump pump) {
    threads.run(
        () -> {
          Classes.initThreadSynchronization();
          HWND window = window();
          threads.run(() -> alternate(window, 100));
          while (seen.size() < 100) {
            pump.once();
          }
        });
    assertThat(seen).isEqualTo(upTo(100));
  }

  @ParameterizedTest
  @EnumSource
  void processMessagesHandlesCallsAndPostsInOrder(Main main) {
    main.run(
        () -> {
          HWND window = window();
          threads.run(() -> alternate(window, 10));
          // On the EDT one round may end with its time slice.
          for (int round = 0; round < 10; round++) {
            Application.processMessages();
          }
          assertThat(seen).isEqualTo(upTo(10));
        });
  }

  /** Queues the even numbers and posts the odd ones. */
  private void alternate(HWND window, int count) {
    for (int number : upTo(count)) {
      if (number % 2 == 0) {
        TThread.forceQueue(null, () -> seen.add(number));
      } else {
        post(window, number);
      }
    }
  }

  @Test
  void oneOrderForTheMainThreadsOwnCallsAndPosts() {
    Main.onEdt(() -> alternate(window(), 100));
    Await.until("all arrive", () -> seen.size() == 100);
    assertThat(seen).isEqualTo(upTo(100));
  }

  @Test
  void resultPostedJustBeforeOnTerminateFreesTheReceiverArrives() {
    for (int round : upTo(100)) {
      HWND window = TThread.synchronizeGet(this::window);
      Worker worker = new Worker(self -> post(window, round));
      worker.setOnTerminate(thread -> Messages.deallocateHWnd(window));
      worker.start();
      worker.waitFor();
    }
    assertThat(seen).isEqualTo(upTo(100));
  }

  @ParameterizedTest
  @EnumSource
  void waitForServesCallsAndSendsButNoPosts(Main main) {
    main.run(
        () -> {
          HWND window = window();
          Worker worker =
              Worker.started(
                  self -> {
                    post(window, 3);
                    self.queue(() -> seen.add(0));
                    post(window, 4);
                    self.synchronize(() -> seen.add(1));
                    assertThat(Messages.sendMessage(window, WM_USER, 2, 0)).isEqualTo(3);
                  });
          worker.waitFor();
          assertThat(worker.getFatalException()).isNull();
          assertThat(seen).isEqualTo(upTo(3));
          Pump.GET_MESSAGE.once();
          Pump.GET_MESSAGE.once();
          assertThat(seen).isEqualTo(upTo(5));
        });
  }

  @Test
  void postsThatWaitForPassedOverArriveUnasked() {
    Main.onEdt(
        () -> {
          HWND window = window();
          Worker.started(
                  self -> {
                    post(window, 1);
                    self.synchronize(() -> seen.add(0));
                  })
              .waitFor();
        });
    Await.until("the post arrives", () -> seen.size() == 2);
    assertThat(seen).containsExactly(0, 1);
  }

  @ParameterizedTest
  @EnumSource
  void syncEventAndCheckSynchronizeAnswerASendButNoPost(Main main) {
    main.run(
        () -> {
          HWND window = window();
          post(window, 1);
          assertThat(isSyncEventSet()).isFalse();
          assertThat(Classes.checkSynchronize()).isFalse();
          Thread sender =
              threads.start(
                  "sender",
                  () -> assertThat(Messages.sendMessage(window, WM_USER, 0, 0)).isEqualTo(1));
          Await.until("SyncEvent is set", CallsAndMessagesTest::isSyncEventSet);
          Classes.checkSynchronize();
          threads.join(sender);
          assertThat(seen).containsExactly(0);
          assertThat(isSyncEventSet()).isFalse();
          Messages.deallocateHWnd(window);
        });
  }

  private static boolean isSyncEventSet() {
    return Windows.waitForSingleObject(Classes.SyncEvent, 0) == Windows.WAIT_OBJECT_0;
  }

  @ParameterizedTest
  @EnumSource
  void sendOvertakesPosts(Main main) {
    main.run(
        () -> {
          HWND window = window();
          threads.startBlocked(
              "sender",
              () -> {
                post(window, 1);
                Messages.sendMessage(window, WM_USER, 0, 0);
              });
          while (seen.size() < 2) {
            Pump.PEEK_MESSAGE.once();
          }
          assertThat(seen).containsExactly(0, 1);
        });
  }

  @ParameterizedTest
  @EnumSource
  void answeredSendsLeaveNothingBehind(Main main) {
    main.run(
        () -> {
          HWND window = window();
          Thread sender =
              threads.start(
                  "sender",
                  () -> upTo(200).forEach(n -> Messages.sendMessage(window, WM_USER, n, 0)));
          while (seen.size() < 200) {
            Windows.msgWaitForMultipleObjects(
                null, false, Windows.INFINITE, Messages.QS_SENDMESSAGE);
            Messages.peekMessage(new TMessage(), null, 0, 0, PM_NOREMOVE);
          }
          threads.join(sender);
          assertThat(Classes.getBacklog()).isZero();
          assertThat(isSyncEventSet()).isFalse();
          assertThat(Windows.msgWaitForMultipleObjects(null, false, 0, Messages.QS_SENDMESSAGE))
              .isEqualTo(Windows.WAIT_TIMEOUT);
          assertThat(Classes.checkSynchronize()).isFalse();
        });
  }

  @Test
  void sendToAReceiverThatIsFreedLeavesNothingBehind() {
    Main.CONSOLE.run(
        () -> {
          HWND window = window();
          Thread sender =
              threads.startBlocked(
                  "sender", () -> assertThat(Messages.sendMessage(window, WM_USER, 0, 0)).isZero());
          Messages.deallocateHWnd(window);
          Messages.peekMessage(new TMessage(), null, 0, 0, PM_NOREMOVE);
          threads.join(sender);
          assertThat(Classes.getBacklog()).isZero();
          assertThat(isSyncEventSet()).isFalse();
        });
  }

  @Test
  void messagesFlowWhileTheWakeUpIsUnhooked() {
    HWND window = TThread.synchronizeGet(this::window);
    Main.onEdt(Application::unhookSynchronizeWakeup);
    TThread.queue(null, () -> seen.add(2));
    assertMessagesReach(window);
    Application.hookSynchronizeWakeup();
    Await.until("the call runs", () -> seen.size() == 3);
  }

  @Test
  void messagesFlowUnderTheApplicationsOwnHook() {
    HWND window = TThread.synchronizeGet(this::window);
    Main.onEdt(() -> Classes.setWakeMainThread(thread -> {}));
    assertMessagesReach(window);
  }

  @Test
  void messagesReachTheEdtWhileAConsoleThreadIsMain() {
    HWND window = TThread.synchronizeGet(this::window);
    Main.CONSOLE.run(
        () -> {
          TThread.forceQueue(null, () -> seen.add(2));
          assertMessagesReach(window);
          Classes.checkSynchronize();
          assertThat(seen).isEqualTo(upTo(3));
        });
  }

  @Test
  void messagesReachTheEdtWhenThereIsNoMainThread() {
    HWND window = TThread.synchronizeGet(this::window);
    Classes.doneThreadSynchronization();
    assertMessagesReach(window);
  }

  private void assertMessagesReach(HWND window) {
    post(window, 0);
    Await.until("the post arrives", () -> !seen.isEmpty());
    assertThat(threads.call(() -> Messages.sendMessage(window, WM_USER, 1, 0))).isEqualTo(2);
    assertThat(seen).containsExactly(0, 1);
  }
}
