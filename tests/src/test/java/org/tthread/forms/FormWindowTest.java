package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.WM_CLOSE;
import static org.tthread.windows.Messages.WM_DESTROY;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.isWindow;
import static org.tthread.windows.Messages.postMessage;
import static org.tthread.windows.Messages.sendMessage;
import static org.tthread.windows.Windows.ERROR_INVALID_WINDOW_HANDLE;
import static org.tthread.windows.Windows.createEvent;
import static org.tthread.windows.Windows.getLastError;
import static org.tthread.windows.Windows.setEvent;
import static org.tthread.windows.Windows.waitForSingleObject;

import java.awt.EventQueue;
import java.awt.Graphics;
import java.awt.Point;
import java.awt.Robot;
import java.awt.event.InputEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import javax.swing.JButton;
import javax.swing.JDialog;
import javax.swing.JFrame;
import javax.swing.JPanel;
import org.junit.jupiter.api.Test;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Freeze;
import org.tthread.diagnostics.Freezes;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.WindowFixture;
import org.tthread.windows.HWND;

class FormWindowTest extends WindowFixture {
  private final List<String> seen = new CopyOnWriteArrayList<>();

  @Test
  void aHandleEndsWithItsWindowAndComesBackWithIt() {
    JPanel panel = onEdt(JPanel::new);
    HWND inner = FormHandle.of(panel).getHandle();
    JFrame frame = show(panel);
    FormHandle form =
        FormHandle.of(frame)
            .onMessage(WM_USER, message -> seen.add("user " + message.wParam))
            .onMessage(WM_DESTROY, message -> seen.add("destroy"));
    HWND handle = form.getHandle();
    Main.onEdt(
        () -> {
          frame.setDefaultCloseOperation(JFrame.DO_NOTHING_ON_CLOSE);
          frame.addWindowListener(
              new WindowAdapter() {
                @Override
                public void windowClosing(WindowEvent event) {
                  seen.add("closing");
                }
              });
        });
    sendMessage(handle, WM_CLOSE, 0, 0);
    assertThat(isWindow(handle)).as("after a refusal to close").isTrue();

    Main.onEdt(
        () -> {
          frame.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
          postMessage(handle, WM_USER, 1, 0);
          postMessage(handle, WM_CLOSE, 0, 0);
          postMessage(handle, WM_USER, 2, 0);
        });
    Main.onEdt(Application::processMessages);
    Await.until("the handles end", () -> !isWindow(handle) && !isWindow(inner));
    assertThat(postMessage(handle, WM_USER, 3, 0)).isFalse();
    assertThat(getLastError()).isEqualTo(ERROR_INVALID_WINDOW_HANDLE);

    Main.onEdt(() -> frame.setVisible(true));
    assertThat(isWindow(handle)).isFalse();
    assertThat(isWindow(FormHandle.of(panel).getHandle())).isTrue();
    sendMessage(form.getHandle(), WM_USER, 4, 0);
    frame.dispose();
    assertThat(seen)
        .containsExactly("closing", "user 1", "closing", "destroy", "user 4", "destroy");
  }

  @Test
  void theUsualPumpLoopKeepsTheWindowAlive() throws Exception {
    AtomicInteger paints = new AtomicInteger();
    CountDownLatch clicked = new CountDownLatch(1);
    JButton button =
        TThread.synchronizeGet(
            () ->
                new JButton() {
                  @Override
                  public void paint(Graphics graphics) {
                    paints.incrementAndGet();
                  }
                });
    button.addActionListener(event -> clicked.countDown());
    JFrame frame = show(button);
    Await.until("the window is painted", () -> paints.get() > 0);
    Point corner = TThread.synchronizeGet(button::getLocationOnScreen);

    Waitable done = createEvent(true, false);
    CountDownLatch inside = new CountDownLatch(1);
    FutureTask<Integer> loop =
        new FutureTask<>(
            () -> {
              inside.countDown();
              return Pump.until(done);
            });
    EventQueue.invokeLater(loop);
    Await.open(inside);
    Robot robot = new Robot();
    robot.mouseMove(corner.x + 20, corner.y + 20);
    robot.mousePress(InputEvent.BUTTON1_DOWN_MASK);
    robot.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
    Await.open(clicked);
    int before = paints.get();
    button.repaint();
    Await.until("the button is repainted", () -> paints.get() > before);

    List<Freeze> freezes = new CopyOnWriteArrayList<>();
    try (Freezes watch = Freezes.watch(Duration.ofMillis(700), freezes::add)) {
      waitForSingleObject(done, 1200); // Room for a report, and for a loop that spins to do so.
    }
    setEvent(done);
    assertThat(loop.get()).as("rounds").isBetween(1, 200);
    assertThat(freezes).isEmpty();
    frame.dispose();
  }

  @Test
  void terminateDisposesOfEveryWindowAfterTheHandlerAndOfThoseThatOpenLater() {
    JFrame frame = showFrame();
    JDialog dialog = TThread.synchronizeGet(() -> new JDialog(frame));
    Main.onEdt(dialog::pack);
    TTimer timer = new TTimer();
    timer.setInterval(10);

    // If it went on ticking, AWT would never end.
    timer.setOnTimer(
        sender -> {
          Application.terminate();
          seen.add("terminated " + Application.isTerminated() + ", shown " + frame.isShowing());
        });
    Await.until(
        "the windows are disposed", () -> !frame.isDisplayable() && !dialog.isDisplayable());
    Main.onEdt(() -> Pump.pass(30));
    assertThat(seen).containsExactly("terminated true, shown true");
    JFrame late = showFrame();
    Await.until("the late one is disposed", () -> !late.isDisplayable());
  }
}
