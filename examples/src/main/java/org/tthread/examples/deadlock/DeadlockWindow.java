package org.tthread.examples.deadlock;

import java.awt.BorderLayout;
import java.awt.Font;
import java.awt.GridLayout;
import java.awt.Insets;
import java.time.Duration;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import org.tthread.examples.Display;

/** Buttons that freeze their own window, and the explanation once it has thawed. */
final class DeadlockWindow {
  private static final Duration HOLD = Duration.ofSeconds(20);
  private static final String INTRODUCTION =
      """
      Each button freezes this window in another way. The report appears here when it has thawed.

      1. A worker enters a critical section and calls synchronize, while the button's handler \
      enters the same section. In Delphi the window would freeze for good. Here the worker gets \
      an EDeadlock, its finally block leaves the section, and the window goes on.

      2. The same with synchronized and invokeAndWait. The library cannot break that, but it \
      explains it after two seconds. The example then interrupts the worker.

      3. The handler searches for primes. That is no deadlock, and the report says where the \
      time goes.

      To study a freeze from outside, tick the box, press the second or third button, and run \
      the command below, or the same with "inspector" for "locks". The first freeze stays, for \
      good, with -Dtthread.deadlock.logOnly=true.\
      """;

  private final JLabel status = new JLabel("The bar below moves while the window is alive.");
  private final JTextArea text = new JTextArea(INTRODUCTION, 27, 116);
  private final JCheckBox hold =
      new JCheckBox("Stay frozen " + HOLD.toSeconds() + " s longer, to try:");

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

  private void provoke(Scene scene) {
    Scene.Outcome outcome = scene.play(hold.isSelected() ? HOLD : Duration.ZERO);
    status.setText(outcome.status());
    text.setText(outcome.text());
    text.setCaretPosition(0);
  }

  private JPanel layOut() {
    JPanel buttons = new JPanel(new GridLayout(1, 0, 8, 0));
    for (Scene scene : Scene.values()) {
      JButton button = new JButton(scene.title);
      button.addActionListener(event -> provoke(scene));
      buttons.add(button);
    }
    Font code = new Font(Font.MONOSPACED, Font.PLAIN, text.getFont().getSize());
    JTextField command =
        new JTextField(
            "java -jar examples/target/tthread-examples.jar locks "
                + ProcessHandle.current().pid());
    command.setEditable(false);
    command.setFont(code);
    text.setFont(code);
    text.setTabSize(4);
    status.setFont(status.getFont().deriveFont(Font.BOLD));
    text.setEditable(false);
    text.setLineWrap(true);
    text.setWrapStyleWord(true);
    text.setMargin(new Insets(10, 10, 10, 10));
    JProgressBar heartbeat = new JProgressBar();
    heartbeat.setIndeterminate(true);

    JPanel top = new JPanel(new BorderLayout(8, 8));
    top.add(buttons, BorderLayout.NORTH);
    top.add(status);
    JPanel bottom = new JPanel(new BorderLayout(8, 8));
    bottom.add(heartbeat, BorderLayout.NORTH);
    bottom.add(hold, BorderLayout.WEST);
    bottom.add(command);
    JPanel content = new JPanel(new BorderLayout(8, 8));
    content.setBorder(BorderFactory.createEmptyBorder(12, 12, 12, 12));
    content.add(top, BorderLayout.NORTH);
    content.add(new JScrollPane(text));
    content.add(bottom, BorderLayout.SOUTH);
    return content;
  }
}
