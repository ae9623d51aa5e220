package org.tthread.model;

import static org.tthread.model.Model.check;
import static org.tthread.model.Model.exploreAsMain;
import static org.tthread.model.Model.race;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;
import org.tthread.windows.TMessage;

/** Messages and calls to a console main thread. */
class MessageQueueTest {
  @Test
  void aCallDoesNotOvertakeAPost() {
    exploreAsMain(
        60,
        () -> {
          AtomicInteger handled = new AtomicInteger();
          HWND hwnd = Messages.allocateHWnd(message -> handled.incrementAndGet());
          race(
              () -> {
                TMessage message = new TMessage();
                while (Messages.getMessage(message, null, 0, 0)) {
                  Messages.dispatchMessage(message);
                }
              },
              () -> {
                Messages.postMessage(hwnd, Messages.WM_USER, 0, 0);
                TThread.synchronize(
                    null,
                    () -> {
                      Messages.postQuitMessage(0);
                      check(handled.get() == 1, "the message before the call");
                    });
              });
        });
  }

  @Test
  void aPostDoesNotOvertakeACall() {
    exploreAsMain(
        100,
        () -> {
          AtomicInteger runs = new AtomicInteger();
          HWND hwnd = Messages.allocateHWnd(message -> {});
          race(
              () -> {
                Messages.getMessage(new TMessage(), null, 0, 0);
                check(runs.get() == 1, "the call before the message");
              },
              () -> {
                TThread.queue(null, runs::incrementAndGet);
                Messages.postMessage(hwnd, Messages.WM_USER, 0, 0);
              });
        });
  }

  @Test
  void anAnsweredSendLeavesNothingBehind() {
    exploreAsMain(
        60,
        () -> {
          HWND hwnd = Messages.allocateHWnd(message -> message.result = 7);
          race(
              () -> check(Classes.checkSynchronize(-1), "a message"),
              () -> check(Messages.sendMessage(hwnd, Messages.WM_USER, 0, 0) == 7, "the answer"));
          check(
              Classes.getBacklog() == 0 && !CallSingletons.QUEUE.SyncEvent.isSet(),
              "no call and no signal");
        });
  }
}
