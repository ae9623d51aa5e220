package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.PM_REMOVE;
import static org.tthread.windows.Messages.QS_INPUT;
import static org.tthread.windows.Messages.QS_KEY;
import static org.tthread.windows.Messages.QS_MOUSE;
import static org.tthread.windows.Messages.QS_PAINT;
import static org.tthread.windows.Messages.QS_SENDMESSAGE;
import static org.tthread.windows.Messages.QS_TIMER;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.deallocateHWnd;
import static org.tthread.windows.Messages.peekMessage;
import static org.tthread.windows.Messages.postMessage;
import static org.tthread.windows.Messages.sendMessage;
import static org.tthread.windows.Messages.setTimer;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.WAIT_TIMEOUT;
import static org.tthread.windows.Windows.createEvent;
import static org.tthread.windows.Windows.msgWaitForMultipleObjects;
import static org.tthread.windows.Windows.setEvent;
import static org.tthread.windows.Windows.waitForSingleObject;

import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Toolkit;
import java.awt.event.KeyEvent;
import java.awt.event.MouseEvent;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.swing.JPanel;
import javax.swing.Timer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.TThread;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;
import org.tthread.windows.HWND;
import org.tthread.windows.TMessage;

/** The loop of {@code msgWaitForMultipleObjects} and {@code processMessages}. */
class PumpTest {
  @RegisterExtension final Threads threads = new Threads();

  private final Waitable done = createEvent(true, false);
  private final List<String> seen = new CopyOnWriteArrayList<>();

  /** A queue lasts as long as its thread, so a console gets a thread of its own. */
  private void runAs(Main main, Task task) {
    threads.run(() -> main.run(task));
  }

  @ParameterizedTest
  @EnumSource
  void itHandlesPostsSendsAndCallsWithoutSpinning(Main main) {
    runAs(
        main,
        () -> {
          HWND hwnd = allocateHWnd(message -> seen.add("message " + message.wParam));
          threads.start(
              "worker",
              () -> {
                postMessage(hwnd, WM_USER, 1, 0);
                TThread.synchronize(null, () -> seen.add("call"));
                sendMessage(hwnd, WM_USER, 2, 0);
                waitForSingleObject(done, 50); // Room for a loop that spins to do so.
                setEvent(done);
              });
          assertThat(Pump.until(done)).isLessThan(20);
          assertThat(seen).containsExactly("message 1", "call", "message 2");
        });
  }

  @ParameterizedTest
  @EnumSource
  void aMessageThatComesWhileItPumpsWakesTheNextWait(Main main) {
    runAs(
        main,
        () -> {
          HWND hwnd =
              allocateHWnd(
                  message -> {
                    if (message.wParam < 20) {
                      postMessage(message.hwnd, WM_USER, message.wParam + 1, 0);
                    } else {
                      setEvent(done);
                    }
                  });
          postMessage(hwnd, WM_USER, 0, 0);
          assertThat(Pump.until(done)).isPositive();
        });
  }

  @Test
  void aTickThatComesWhileItPumpsWakesTheNextWait() {
    runAs(
        Main.CONSOLE,
        () -> {
          HWND ticking = allocateHWnd(message -> setEvent(done));
          HWND slow =
              allocateHWnd(
                  message -> {
                    setTimer(ticking, 1, 10);
                    msgWaitForMultipleObjects(null, false, INFINITE, QS_TIMER);
                  });
          postMessage(slow, WM_USER, 0, 0);
          assertThat(Pump.until(done)).isEqualTo(2);
          deallocateHWnd(ticking);
        });
  }

  @Test
  void itRunsSwingsOwnEvents() {
    Main.EDT.run(
        () -> {
          Timer timer = new Timer(10, event -> setEvent(done));
          timer.setRepeats(false);
          threads.start("worker", () -> EventQueue.invokeAndWait(timer::start));
          assertThat(Pump.until(done)).isBetween(1, 20);
        });
  }

  @Test
  void swingsEventsWakeOnlyAWaitForTheirKind() {
    Main.EDT.run(
        () -> {
          EventQueue.invokeLater(() -> {});
          assertThat(msgWaitForMultipleObjects(null, false, 0, QS_INPUT | QS_SENDMESSAGE))
              .isEqualTo(WAIT_TIMEOUT);
          assertThat(msgWaitForMultipleObjects(null, false, 0, QS_PAINT)).isZero();
          // A loop that only peeks never dispatches the event, and must not spin on it.
          peekMessage(new TMessage(), null, 0, 0, PM_REMOVE);
          assertThat(msgWaitForMultipleObjects(null, false, 0, QS_PAINT)).isEqualTo(WAIT_TIMEOUT);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {QS_KEY, QS_MOUSE})
  void inputWakesOnlyAWaitForItsKind(int kind) {
    Main.EDT.run(
        () -> {
          Application.processMessages();
          Component source = new JPanel();
          Toolkit.getDefaultToolkit()
              .getSystemEventQueue()
              .postEvent(
                  kind == QS_KEY
                      ? new KeyEvent(source, KeyEvent.KEY_PRESSED, 0, 0, KeyEvent.VK_A, 'a')
                      : new MouseEvent(source, MouseEvent.MOUSE_PRESSED, 0, 0, 0, 0, 1, false));
          assertThat(msgWaitForMultipleObjects(null, false, 0, (QS_KEY | QS_MOUSE) & ~kind))
              .isEqualTo(WAIT_TIMEOUT);
          assertThat(msgWaitForMultipleObjects(null, false, Duration.ZERO, kind)).isZero();
        });
  }
}
