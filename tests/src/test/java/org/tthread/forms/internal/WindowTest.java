package org.tthread.forms.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Canvas;
import java.awt.Graphics;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Robot;
import java.awt.Toolkit;
import java.awt.event.InputEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.PaintEvent;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import javax.swing.JDialog;
import javax.swing.JFrame;
import org.junit.jupiter.api.Test;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Requeuer;

/** Situations that need real windows. */
class WindowTest {
  @Test
  void callsAreServedWhileAModalDialogIsOpen() {
    assertThat(run(Modal.class).lines())
        .containsExactly("behind it: true", "later: true", "closed");
  }

  @Test
  void paintingAndInputGoOnWhileACallQueuesItselfForEver() {
    assertThat(run(Flood.class).lines())
        .containsExactly("shown", "repainted", "exposed", "clicked", "still running");
  }

  private static String run(Class<?> program) {
    Jvm.assumeDisplay();
    return Jvm.run(Jvm.main(List.of("-Djava.awt.headless=false"), program)).successOutput();
  }

  static final class Modal {
    public static void main(String[] args) {
      JDialog dialog = TThread.synchronizeGet(() -> new JDialog((JFrame) null, "Modal", true));
      TThread.synchronize(
          null,
          () -> {
            dialog.setSize(100, 100);
            TThread.forceQueue(
                null,
                () -> {
                  dialog.setVisible(true);
                  System.out.println("closed");
                  System.exit(0);
                });
            TThread.forceQueue(null, () -> System.out.println("behind it: " + dialog.isVisible()));
          });
      TThread.synchronize(null, () -> System.out.println("later: " + dialog.isVisible()));
      TThread.queue(null, dialog::dispose);
    }
  }

  static final class Flood {
    private static final AtomicInteger PAINTS = new AtomicInteger();

    public static void main(String[] args) throws Exception {
      Requeuer requeuer = Requeuer.start();
      CountDownLatch clicked = new CountDownLatch(1);
      Canvas canvas = TThread.synchronizeGet(() -> show(clicked));
      Await.until("the window is painted", () -> PAINTS.get() > 0);
      System.out.println("shown");

      // A heavyweight component paints through PaintEvents, which AWT dispatches last of all.
      awaitPaint("repainted", canvas::repaint);
      awaitPaint(
          "exposed",
          () ->
              Toolkit.getDefaultToolkit()
                  .getSystemEventQueue()
                  .postEvent(new PaintEvent(canvas, PaintEvent.PAINT, new Rectangle(50, 50))));

      Point corner = TThread.synchronizeGet(canvas::getLocationOnScreen);
      Robot robot = new Robot();
      robot.mouseMove(corner.x + 20, corner.y + 20);
      robot.mousePress(InputEvent.BUTTON1_DOWN_MASK);
      robot.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
      Await.open(clicked);
      System.out.println("clicked");

      int rounds = requeuer.rounds();
      Await.until("the call runs again", () -> requeuer.rounds() > rounds);
      System.out.println("still running");
      System.exit(0);
    }

    private static void awaitPaint(String what, Runnable cause) {
      int before = PAINTS.get();
      cause.run();
      Await.until("the canvas is " + what, () -> PAINTS.get() > before);
      System.out.println(what);
    }

    private static Canvas show(CountDownLatch clicked) {
      Canvas canvas =
          new Canvas() {
            @Override
            public void paint(Graphics graphics) {
              PAINTS.incrementAndGet();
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
}
