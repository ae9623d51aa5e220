package org.tthread.benchmarks;

import java.awt.AWTEvent;
import java.awt.EventQueue;
import java.awt.Graphics;
import java.awt.Toolkit;
import java.awt.event.MouseEvent;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import javax.swing.JFrame;
import javax.swing.JPanel;
import org.tthread.classes.TThread;

/** Input and painting in a real window, while four workers queue and four synchronize flat out. */
final class FloodProbe {
  private static final long FLOOD_NANOS = TimeUnit.SECONDS.toNanos(3);

  private FloodProbe() {}

  @SuppressWarnings("serial")
  private static final class Canvas extends JPanel {
    final AtomicLong paints = new AtomicLong();
    final Semaphore handled = new Semaphore(0);

    long handledAt;

    Canvas() {
      enableEvents(AWTEvent.MOUSE_EVENT_MASK);
    }

    @Override
    protected void paintComponent(Graphics graphics) {
      super.paintComponent(graphics);
      paints.incrementAndGet();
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

  static void run(String subject, BiConsumer<String, Double> out) throws Exception {
    Canvas canvas = new Canvas();
    EventQueue.invokeAndWait(
        () -> {
          JFrame frame = new JFrame("Flood");
          frame.add(canvas);
          frame.setSize(300, 200);
          frame.setVisible(true);
        });
    for (int i = 0; i < 300; i++) {
      canvas.click();
      Thread.sleep(1);
    }
    Runnable call = () -> {};
    Crew crew =
        subject.equals("ours")
            ? new Crew()
                .add(4, () -> TThread.queue(null, call))
                .add(4, () -> TThread.synchronize(null, call))
            : new Crew()
                .add(4, () -> EventQueue.invokeLater(call))
                .add(4, () -> EventQueue.invokeAndWait(call));
    // The flood ends by the clock, since invokeLater may let no click through before it does.
    Crew.forever(
        () -> {
          TimeUnit.NANOSECONDS.sleep(FLOOD_NANOS);
          crew.close();
        });
    long start = System.nanoTime();
    long paints = canvas.paints.get();
    LongStream.Builder delays = LongStream.builder();
    while (System.nanoTime() - start < FLOOD_NANOS) {
      delays.add(canvas.click());
      Thread.sleep(5);
    }
    out.accept(
        "Flood: paints a second",
        (canvas.paints.get() - paints) * 1e9 / (double) (System.nanoTime() - start));
    out.accept(
        "Flood: input delay, 99th percentile, ms",
        Probe.percentile(delays.build().toArray(), 0.99) / 1e6);
  }
}
