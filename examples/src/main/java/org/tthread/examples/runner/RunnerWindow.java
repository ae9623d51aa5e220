package org.tthread.examples.runner;

import static org.tthread.windows.Messages.WM_DESTROY;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Insets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import org.tthread.classes.TThread;
import org.tthread.examples.Display;
import org.tthread.forms.FormHandle;
import org.tthread.forms.TTimer;
import org.tthread.windows.TMessage;

/** Shows a program's output as it comes, and how long it has run. Closing ends the program. */
public final class RunnerWindow {
  private static final int KEPT_LINES = 1000;

  private final JFrame frame = new JFrame("Another program's output");
  private final JTextArea output = new JTextArea();
  private final JLabel status = new JLabel("Starting");
  private final JButton stop = new JButton("Stop");
  private final TTimer timer = new TTimer();
  private final long startedAt = TThread.getTickCount64();
  private final TRunner runner;
  private final Deque<String> recent = new ArrayDeque<>();
  private long lines;
  private long linesShown;

  private RunnerWindow(List<String> command) {
    runner = new TRunner(command, FormHandle.of(frame).getHandle());
  }

  /** Runs the command, or {@link Primes} if there is none. */
  public static void run(String... command) {
    if (!Display.isAvailable()) {
      System.err.println("runner: there is no display; 'producer' is an example for the console");
      System.exit(1);
    }
    TThread.queue(
        null,
        () -> {
          Display.setLookAndFeel();
          new RunnerWindow(command.length == 0 ? Primes.command() : List.of(command)).open();
        });
  }

  private void open() {
    FormHandle.of(frame)
        .onMessage(TRunner.WM_LINE, this::addLine)
        .onMessage(WM_DESTROY, message -> formDestroy());
    stop.addActionListener(event -> runner.terminate());
    timer.setInterval(100);
    timer.setOnTimer(sender -> showState("Running"));
    runner.setOnTerminate(sender -> runnerDone());
    frame.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
    frame.setContentPane(layOut());
    frame.pack();
    frame.setLocationRelativeTo(null);
    frame.setVisible(true);
    runner.start();
  }

  /** Lines that are still in the queue go with the handle. */
  private void formDestroy() {
    runner.free();
    timer.free();
  }

  /** Leaves showing to the timer: its ticks come only if the form keeps up with the messages. */
  private void addLine(TMessage message) {
    recent.add(String.valueOf(message.object));
    if (++lines > KEPT_LINES) {
      recent.remove();
    }
  }

  private void runnerDone() {
    timer.setEnabled(false);
    stop.setEnabled(false);
    Throwable failure = runner.getFatalException();
    if (failure != null) {
      status.setText("Failed: " + failure.getMessage());
    } else {
      showState(runner.isTerminated() ? "Stopped" : "Exit code " + runner.getReturnValue());
    }
  }

  private void showState(String state) {
    if (linesShown != lines) {
      linesShown = lines;
      output.setText(String.join("\n", recent) + "\n");
    }
    double seconds = (TThread.getTickCount64() - startedAt) / 1000.0;
    status.setText("%s, %.1f s, lines: %d".formatted(state, seconds, lines));
  }

  private JPanel layOut() {
    output.setEditable(false);
    output.setFont(new Font(Font.MONOSPACED, Font.PLAIN, 13));
    output.setMargin(new Insets(4, 8, 4, 8));
    JPanel bottom = new JPanel(new BorderLayout(12, 0));
    bottom.add(status);
    bottom.add(stop, BorderLayout.EAST);
    JPanel content = new JPanel(new BorderLayout(0, 12));
    content.setBorder(BorderFactory.createEmptyBorder(12, 12, 12, 12));
    content.setPreferredSize(new Dimension(560, 320));
    content.add(new JScrollPane(output));
    content.add(bottom, BorderLayout.SOUTH);
    return content;
  }
}
