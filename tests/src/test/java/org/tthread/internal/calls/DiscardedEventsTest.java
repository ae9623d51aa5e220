package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.WM_USER;

import java.awt.Toolkit;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Edt;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.MainFixture;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;

/** An application may throw away AWT's events, and the library's wake-up with them. */
class DiscardedEventsTest extends MainFixture {
  private final List<Integer> seen = new CopyOnWriteArrayList<>();

  enum Way {
    QUEUE,
    POST,
    SEND,
    SYNCHRONIZE
  }

  private HWND window() {
    return TThread.synchronizeGet(() -> Messages.allocateHWnd(m -> seen.add((int) m.wParam)));
  }

  private void deliver(Way way, HWND window, int number) {
    switch (way) {
      case QUEUE -> TThread.queue(null, () -> seen.add(number));
      case POST -> Messages.postMessage(window, WM_USER, number, 0);
      case SEND -> Messages.sendMessage(window, WM_USER, number, 0);
      case SYNCHRONIZE -> TThread.synchronize(null, () -> seen.add(number));
    }
  }

  @ParameterizedTest
  @EnumSource
  void oneLaterDeliveryRevivesEverything(Way way) {
    HWND window = window();
    Main.onEdt(
        () -> {
          TThread.forceQueue(null, () -> seen.add(0));
          Messages.postMessage(window, WM_USER, 1, 0);
          assertThat(Edt.discardEvents()).isPositive();
        });
    threads.run(() -> deliver(way, window, 2));
    Await.until("all arrive", () -> seen.size() == 3);
    assertThat(seen).containsExactlyInAnyOrder(0, 1, 2).containsSubsequence(0, 1);
    if (way != Way.SEND) {
      assertThat(seen).isSorted();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SEND", "SYNCHRONIZE"})
  void callerThatWaitsAlreadyIsServed(Way way) {
    HWND window = window();
    Main.onEdt(
        () -> {
          threads.startBlocked("caller", () -> deliver(way, window, 0));
          Await.until(
              "a wake-up is posted",
              () -> Toolkit.getDefaultToolkit().getSystemEventQueue().peekEvent() != null);
          Edt.discardEvents();
        });
    threads.joinAll();
    assertThat(seen).containsExactly(0);
  }
}
