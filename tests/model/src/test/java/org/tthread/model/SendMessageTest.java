package org.tthread.model;

import static org.tthread.model.Model.TIMEOUT_MS;
import static org.tthread.model.Model.chase;
import static org.tthread.model.Model.check;
import static org.tthread.model.Model.exploreAsMain;
import static org.tthread.model.Model.race;
import static org.tthread.windows.Messages.WM_USER;

import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.tthread.classes.Classes;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;
import org.tthread.windows.TMessage;

/** A sender against what can happen to its receiver. */
class SendMessageTest {
  @Test
  void aDestroyedWindowReleasesItsSender() {
    exploreAsMain(
        60,
        () -> {
          HWND hwnd = Messages.allocateHWnd(message -> message.result = 7);
          chase(
              () -> Messages.deallocateHWnd(hwnd),
              () -> check(Messages.sendMessage(hwnd, WM_USER, 0, 0) == 0, "no answer"));
          check(!CallSingletons.QUEUE.SyncEvent.isSet(), "no signal");
        });
  }

  @Test
  void aTimedSendGetsTheAnswerOrNone() {
    exploreAsMain(
        60,
        () -> {
          AtomicInteger runs = new AtomicInteger();
          HWND hwnd = Messages.allocateHWnd(message -> message.result = runs.incrementAndGet());
          chase(
              Classes::checkSynchronize,
              () -> {
                OptionalLong answer =
                    Messages.sendMessageTimeout(hwnd, WM_USER, 0, 0, 0, TIMEOUT_MS);
                check(answer.orElse(1) == 1, "the handler's answer");
              });
          int runsInTime = runs.get();
          Classes.checkSynchronize();
          check(runs.get() == runsInTime, "no run after the timeout");
        });
  }

  @Test
  void twoThreadsSendToEachOther() {
    exploreAsMain(
        40,
        () -> {
          AtomicReference<HWND> theirs = new AtomicReference<>();
          HWND mine = Messages.allocateHWnd(message -> message.result = 7);
          race(
              () -> {
                while (theirs.get() == null) {}
                sendAndSeeOff(theirs.get());
              },
              () -> {
                theirs.set(Messages.allocateHWnd(message -> message.result = 7));
                sendAndSeeOff(mine);
              });
        });
  }

  /** Goes on running until the other thread has its answer too. */
  private static void sendAndSeeOff(HWND other) {
    check(Messages.sendMessage(other, WM_USER, 0, 0) == 7, "the answer");
    Messages.postMessage(other, WM_USER, 0, 0);
    Messages.getMessage(new TMessage(), null, 0, 0);
  }
}
