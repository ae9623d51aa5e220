package org.tthread.examples.deadlock;

import java.awt.BorderLayout;
import java.awt.Font;
import java.awt.Insets;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import org.tthread.examples.Display;

/** A button that freezes its own window, and the explanation once it has thawed. */
final class DeadlockWindow {
  private static final String INTRODUCTION =
      """
      The button starts a worker that enters a critical section and calls synchronize, while \
      the button's handler enters the same section. Each then waits for the other.

      In Delphi, or with invokeAndWait, the window would freeze for good. Here the worker gets \
      an EDeadlock, its finally block leaves the section, and the window goes on.

      To study the freeze itself, run this example with -Dtthread.deadlock.logOnly=true, and \
      then the example "inspector" with this program's process id.\
      """;

  private final JLabel status = new JLabel("The bar below moves while the window is alive.");
  private final JTextArea text = new JTextArea(INTRODUCTION, 11, 64);

  private DeadlockWindow() {}

  static void open() {
    Display.setLookAndFeel();
    JFrame frame = new JFrame("Deadlock: process " + ProcessHandle.current().pid());
    frame.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
    frame.setContentPane(new DeadlockWindow().layOut());
    frame.pack();
    frame.setLocationRelativeTo(null);
    frame.setVisible(true);
  }

  private void provoke() {
    Freeze.Outcome outcome = Freeze.provoke();
    status.setText("Recovered after " + outcome.frozenMs() + " ms.");
    text.setText(
        "The worker caught an EDeadlock and left the section. The exception says:\n\n%s\n\n%s"
            .formatted(outcome.explanation(), Freeze.ADVICE));
    text.setCaretPosition(0);
  }

  private JPanel layOut() {
    JButton button = new JButton("Provoke a deadlock");
    button.addActionListener(event -> provoke());
    status.setFont(status.getFont().deriveFont(Font.BOLD));
    text.setEditable(false);
    text.setLineWrap(true);
    text.setWrapStyleWord(true);
    text.setMargin(new Insets(10, 10, 10, 10));
    JProgressBar heartbeat = new JProgressBar();
    heartbeat.setIndeterminate(true);

    JPanel top = new JPanel(new BorderLayout(8, 0));
    top.add(status);
    top.add(button, BorderLayout.EAST);
    JPanel content = new JPanel(new BorderLayout(8, 8));
    content.setBorder(BorderFactory.createEmptyBorder(12, 12, 12, 12));
    content.add(top, BorderLayout.NORTH);
    content.add(new JScrollPane(text));
    content.add(heartbeat, BorderLayout.SOUTH);
    return content;
  }
}
