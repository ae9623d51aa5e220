package org.tthread.forms;

import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.KeyStroke;
import javax.swing.SwingUtilities;
import javax.swing.Timer;
import javax.swing.UIManager;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.TThread;

/** The dialog of a {@link Progress}. It closes by itself once the thread has ended. */
@SuppressWarnings("serial")
final class ProgressDialog extends JDialog {
  /** Reading the state this often costs the work nothing, however often that changes it. */
  private static final int REFRESH_MS = 40;

  private static final int STEPS = 1000;
  private static final int BAR_WIDTH = 360;

  private final Progress progress;
  private final TThread thread;
  private final JLabel label = new JLabel();
  private final JProgressBar bar = new JProgressBar(0, STEPS);
  private final JButton cancel = new JButton(UIManager.getString("OptionPane.cancelButtonText"));
  private final Timer timer = new Timer(REFRESH_MS, event -> refresh());

  ProgressDialog(@Nullable Component parent, Progress progress, TThread thread) {
    super(
        windowOf(parent),
        UIManager.getString("ProgressMonitor.progressText"),
        ModalityType.APPLICATION_MODAL);
    this.progress = progress;
    this.thread = thread;
    label.putClientProperty("html.disable", true);
    label.setText(progress.message());
    // The dialog keeps its size, so the first message must make it neither flat nor endless.
    label.setPreferredSize(
        new Dimension(
            Math.min(label.getPreferredSize().width, 2 * BAR_WIDTH),
            label.getFontMetrics(label.getFont()).getHeight()));
    bar.setPreferredSize(new Dimension(BAR_WIDTH, bar.getPreferredSize().height + 4));
    cancel.addActionListener(event -> cancel());
    getRootPane()
        .registerKeyboardAction(
            event -> cancel(),
            KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
            JComponent.WHEN_IN_FOCUSED_WINDOW);
    setDefaultCloseOperation(DO_NOTHING_ON_CLOSE);
    addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosing(WindowEvent event) {
            cancel();
          }

          /** It may have been disposed with its owner. */
          @Override
          public void windowClosed(WindowEvent event) {
            timer.stop();
            cancel();
          }
        });

    JPanel buttons = new JPanel(new FlowLayout(FlowLayout.TRAILING, 0, 0));
    buttons.add(cancel);
    JPanel content = new JPanel(new BorderLayout(0, 10));
    content.setBorder(BorderFactory.createEmptyBorder(16, 16, 12, 16));
    content.add(label, BorderLayout.NORTH);
    content.add(bar);
    content.add(buttons, BorderLayout.SOUTH);
    setContentPane(content);
    setResizable(false);
    pack();
    setLocationRelativeTo(parent);
    timer.setInitialDelay(0);
    timer.start();
  }

  /** Packing a dialog would bring a disposed owner back, unseen, and keep the JVM from ending. */
  private static @Nullable Window windowOf(@Nullable Component component) {
    if (component == null || !component.isDisplayable()) {
      return null;
    }
    return component instanceof Window self ? self : SwingUtilities.getWindowAncestor(component);
  }

  private void cancel() {
    if (!thread.isFinished()) {
      progress.cancel();
      cancel.setEnabled(false);
      thread.terminateAndInterrupt();
    }
  }

  private void refresh() {
    double share = progress.share();
    label.setText(progress.message());
    bar.setIndeterminate(share < 0 || progress.isCancelled());
    bar.setStringPainted(!bar.isIndeterminate());
    bar.setValue((int) (share * STEPS));
    if (thread.isFinished()) {
      timer.stop();
      dispose();
    }
  }
}
