package org.tthread.forms;

import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.Frame;
import java.awt.Window;
import java.awt.event.InputEvent;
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
import javax.swing.UIManager;
import org.jspecify.annotations.Nullable;
import org.tthread.forms.internal.WindowTracker;

/** The dialog of a {@link Progress}. */
@SuppressWarnings("serial")
final class ProgressDialog extends JDialog {
  /** A key or a click that comes this soon after the dialog was meant for something else. */
  private static final long REACTION_MS = 250;

  private static final int STEPS = 1000;
  private static final int BAR_WIDTH = 360;

  private final Progress progress;

  private final JLabel label = new JLabel();
  private final JProgressBar bar = new JProgressBar(0, STEPS);
  private final JButton cancel = new JButton(UIManager.getString("OptionPane.cancelButtonText"));
  private final long shownAt;

  ProgressDialog(@Nullable Component parent, Progress progress) {
    super(
        ownerOf(WindowTracker.windowOf(parent)),
        UIManager.getString("ProgressMonitor.progressText"),
        ModalityType.APPLICATION_MODAL);
    this.progress = progress;

    label.putClientProperty("html.disable", true);
    refresh();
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
        });

    JPanel buttons = new JPanel(new FlowLayout(FlowLayout.TRAILING, 0, 0));
    buttons.add(cancel);
    JPanel content = new JPanel(new BorderLayout(0, 10));
    content.setBorder(BorderFactory.createEmptyBorder(16, 16, 12, 16));
    content.add(label, BorderLayout.NORTH);
    content.add(bar);
    content.add(buttons, BorderLayout.SOUTH);
    content.setFocusable(
        true); // It takes the focus, so a space that is typed does not press Cancel.
    setContentPane(content);
    setResizable(false);
    pack();
    content.requestFocusInWindow();
    setLocationRelativeTo(parent);
    Window home = WindowTracker.windowOf(parent);
    setAlwaysOnTop(home != null && home.isAlwaysOnTop()); // As a splash screen often is.
    shownAt = System.currentTimeMillis();
  }

  /** A dialog cannot belong to a plain window, and packing it would bring a disposed owner back. */
  private static @Nullable Window ownerOf(@Nullable Window window) {
    if (window == null || !window.isShowing()) {
      return null;
    }
    return window instanceof Frame || window instanceof Dialog
        ? window
        : ownerOf(window.getOwner());
  }

  private void cancel() {
    if (!(EventQueue.getCurrentEvent() instanceof InputEvent input)
        || input.getWhen() - shownAt >= REACTION_MS) {
      progress.cancel();
      refresh();
    }
  }

  void refresh() {
    double share = progress.share();
    label.setText(progress.message());
    bar.setIndeterminate(share < 0 || progress.isCancelled());
    bar.setStringPainted(!bar.isIndeterminate());
    bar.setValue((int) (share * STEPS));
    cancel.setEnabled(!progress.isCancelled());
  }
}
