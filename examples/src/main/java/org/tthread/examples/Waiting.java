package org.tthread.examples;

import java.awt.GridLayout;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.forms.Progress;
import org.tthread.forms.WindowThreads;
import org.tthread.threading.EOperationCancelled;
import org.tthread.threading.TTask;

/** The three ways in which a button can start a slow job, and the window stays alive. */
final class Waiting {
  private static final int STEPS = 100;

  private final JFrame frame = new JFrame("Three ways to wait");
  private final JProgressBar bar = new JProgressBar(0, STEPS);
  private final JLabel status = new JLabel("The job takes about a second.");

  private Waiting() {}

  static void run() {
    if (!Display.isAvailable()) {
      System.err.println("waiting: there is no display; 'producer' is an example for the console");
      System.exit(1);
    }
    TThread.queue(
        null,
        () -> {
          Display.setLookAndFeel();
          new Waiting().open();
        });
  }

  /** Stands for real work. An interrupt ends it. */
  private static int job(IntConsumer onStep) throws InterruptedException {
    for (int step = 1; step <= STEPS; step++) {
      Thread.sleep(10);
      onStep.accept(step);
    }
    return STEPS;
  }

  /** The usual way: the handler returns at once, and the worker reports back. */
  private void inTheBackground(JButton button) {
    button.setEnabled(false);
    TThread worker =
        new TThread() {
          @Override
          protected void execute() throws InterruptedException {
            closeOnTerminate(this::terminateAndInterrupt); // Closing the window only terminates.
            // If the window lags, it skips to the latest step.
            setReturnValue(job(step -> queueLatest("bar", () -> bar.setValue(step))));
          }
        };
    worker.setOnTerminate(
        ended -> {
          status.setText("In the background: " + ended.getReturnValue() + " steps");
          button.setEnabled(true);
        });
    WindowThreads.of(frame).add(worker).start();
  }

  /** For a job that the user has to wait for. The dialog keeps other clicks away. */
  private void behindADialog(JButton button) {
    try {
      int steps =
          Progress.run(
              button, "Working", progress -> job(step -> progress.setProgress(step, STEPS)));
      status.setText("Behind a dialog: " + steps + " steps");
    } catch (EOperationCancelled e) {
      status.setText("Cancelled");
    }
  }

  /** For a handler that needs the result, with no dialog. Other handlers run meanwhile. */
  private void inTheHandler(JButton button) {
    button.setEnabled(false);
    try {
      int steps = Application.waitFor(TTask.future(() -> job(step -> {})));
      status.setText("In the handler: " + steps + " steps");
    } finally {
      button.setEnabled(true);
    }
  }

  private void open() {
    JPanel content = new JPanel(new GridLayout(0, 1, 0, 8));
    content.setBorder(BorderFactory.createEmptyBorder(12, 12, 12, 12));
    content.add(button("In the background, with queueLatest", this::inTheBackground));
    content.add(button("Behind a dialog, with Progress.run", this::behindADialog));
    content.add(button("In the handler, with Application.waitFor", this::inTheHandler));
    content.add(bar);
    content.add(status);
    frame.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
    frame.setContentPane(content);
    frame.pack();
    frame.setLocationRelativeTo(null);
    frame.setVisible(true);
  }

  private static JButton button(String text, Consumer<JButton> handler) {
    JButton button = new JButton(text);
    button.addActionListener(event -> handler.accept(button));
    return button;
  }
}
