package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.QS_ALLINPUT;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.deallocateHWnd;
import static org.tthread.windows.Messages.setTimer;
import static org.tthread.windows.Windows.WAIT_OBJECT_0;
import static org.tthread.windows.Windows.createEvent;
import static org.tthread.windows.Windows.msgWaitForMultipleObjects;
import static org.tthread.windows.Windows.setEvent;

import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;
import org.tthread.windows.HWND;

/** Delphi's usual way to wait on the main thread and stay alive. */
final class Pump {
  private Pump() {}

  /** Waits and pumps until the handle is signalled, and returns how often it pumped. */
  static int until(Waitable handle) {
    for (int rounds = 0; ; rounds++) {
      int outcome =
          msgWaitForMultipleObjects(
              new Waitable[] {handle}, false, Await.PATIENCE.dividedBy(2), QS_ALLINPUT);
      if (outcome == WAIT_OBJECT_0) {
        return rounds;
      }
      assertThat(outcome).as("the outcome of the wait").isOne();
      Application.processMessages();
    }
  }

  /** Pumps until a timer set now has ticked, which is after every timer that was due earlier. */
  static void pass(long ms) {
    Waitable passed = createEvent(true, false);
    HWND clock = allocateHWnd(message -> setEvent(passed));
    setTimer(clock, 1, ms);
    until(passed);
    deallocateHWnd(clock);
  }
}
