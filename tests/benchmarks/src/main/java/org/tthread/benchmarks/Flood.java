package org.tthread.benchmarks;

import java.awt.AWTEvent;
import java.awt.EventQueue;
import java.awt.Toolkit;
import java.awt.event.MouseEvent;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import javax.swing.JFrame;
import javax.swing.JPanel;
import org.tthread.classes.TThread;

/**
 * Prints how long 99 % of clicks take at most in a real window, while four workers queue and four
 * synchronize flat out.
 */
public final class Flood {
  private static final long FLOOD_NANOS = TimeUnit.SECONDS.toNanos(3);

  private Flood() {}

  @SuppressWarnings("serial")
  private static final class Canvas extends JPanel {

    final Semaphore handled = new Semaphore(0);

    long handledAt;

    Canvas() {
      enableEvents(AWTEvent.MOUSE_EVENT_MASK);
    }

    @Override
    protected void processMouseEvent(MouseEvent event) {
      if (event.getID() == MouseEvent.MOUSE_CLICKED) {
        handledAt = System.nanoTime();
        handled.release();
        repaint();
      }
    }

    long click() {
      long start = System.nanoTime();
      Toolkit.getDefaultToolkit()
          .getSystemEventQueue()
          .postEvent(new MouseEvent(this, MouseEvent.MOUSE_CLICKED, 0, 0, 1, 1, 1, false));
      handled.acquireUninterruptibly();
      return handledAt - start;
    }
  }

  public static void main(String[] arguments) throws Exception {
    Probe.haltOnFailure();
    Canvas canvas = new Canvas();
    EventQueue.invokeAndWait(
        () -> {
          JFrame frame = new JFrame("Flood");
          frame.add(canvas);
          frame.setSize(300, 200);
          frame.setVisible(true);
        });
    for (int i = 0; i < 100; i++) {
      canvas.click();
      Thread.sleep(1);
    }
    Runnable call = () -> {};
    new Crew()
        .add(4, () -> TThread.queue(null, call))
        .add(4, () -> TThread.synchronize(null, call));
    long start = System.nanoTime();
    LongStream.Builder delays = LongStream.builder();
    while (System.nanoTime() - start < FLOOD_NANOS) {
      delays.add(canvas.click());
      Thread.sleep(5);
    }
    System.out.println(Probe.percentile(delays.build().toArray(), 0.99));
    Runtime.getRuntime().halt(0);
  }
}
