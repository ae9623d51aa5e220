package org.tthread.forms.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Canvas;
import java.awt.Graphics;
import java.awt.Rectangle;
import java.awt.Toolkit;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.PaintEvent;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import javax.swing.JDialog;
import javax.swing.JFrame;
import org.junit.jupiter.api.Test;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Requeuer;
import org.tthread.tests.support.WindowFixture;

/** Situations that need real windows. */
class WindowTest extends WindowFixture {
  private final AtomicInteger paints = new AtomicInteger();

  @Test
  void callsRunWhileAModalDialogIsOpen() {
    List<String> seen = new CopyOnWriteArrayList<>();
    JDialog dialog = TThread.synchronizeGet(() -> new JDialog((JFrame) null, "Modal", true));
    TThread.synchronize(
        null,
        () -> {
          dialog.setSize(100, 100);
          TThread.forceQueue(
              null,
              () -> {
                dialog.setVisible(true);
                seen.add("closed");
              });
          TThread.forceQueue(null, () -> seen.add("behind it: " + dialog.isVisible()));
        });
    TThread.synchronize(null, () -> seen.add("later: " + dialog.isVisible()));
    TThread.queue(null, dialog::dispose);
    Await.until("it is closed", () -> seen.size() == 3);
    assertThat(seen).containsExactly("behind it: true", "later: true", "closed");
  }

  @Test
  void paintingAndInputGoOnWhileACallQueuesItselfForEver() {
    Requeuer requeuer = Requeuer.start();
    CountDownLatch clicked = new CountDownLatch(1);
    Canvas canvas = TThread.synchronizeGet(() -> showCanvas(clicked));
    Await.until("the window is painted", () -> paints.get() > 0);

    // A heavyweight component paints through PaintEvents, which AWT dispatches last of all.
    awaitPaint("repainted", canvas::repaint);
    awaitPaint(
        "exposed",
        () ->
            Toolkit.getDefaultToolkit()
                .getSystemEventQueue()
                .postEvent(new PaintEvent(canvas, PaintEvent.PAINT, new Rectangle(50, 50))));

    click(canvas);
    Await.open(clicked);

    int rounds = requeuer.rounds();
    Await.until("the call runs again", () -> requeuer.rounds() > rounds);
    requeuer.stop();
  }

  private void awaitPaint(String what, Runnable cause) {
    int before = paints.get();
    cause.run();
    Await.until("the canvas is " + what, () -> paints.get() > before);
  }

  private Canvas showCanvas(CountDownLatch clicked) {
    Canvas canvas =
        new Canvas() {
          @Override
          public void paint(Graphics graphics) {
            paints.incrementAndGet();
          }
        };
    canvas.addMouseListener(
        new MouseAdapter() {
          @Override
          public void mousePressed(MouseEvent event) {
            clicked.countDown();
          }
        });
    JFrame frame = new JFrame("Flood");
    frame.add(canvas);
    frame.setUndecorated(true);
    frame.setBounds(100, 100, 200, 200);
    frame.setVisible(true);
    return canvas;
  }
}
