package org.tthread.forms;

import java.awt.AWTEvent;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Window;
import java.util.stream.Stream;
import javax.swing.JDialog;
import javax.swing.JOptionPane;
import javax.swing.Timer;
import org.jspecify.annotations.Nullable;
import org.tthread.forms.internal.SwingMainLoop;
import org.tthread.forms.internal.WindowTracker;

/** Decides, on the dispatch thread, when a {@link Progress} has a dialog. */
final class ProgressPresenter {
  /** Reading the state this often costs the work nothing, however often that changes it. */
  private static final int REFRESH_MS = 40;

  private final @Nullable Component parent;
  private final Progress progress;

  /** The window in which the user has set the work off, if that is known. */
  private final @Nullable Window origin;

  private final Timer timer = new Timer(REFRESH_MS, event -> refresh());
  private @Nullable ProgressDialog dialog;

  /** Called on the thread that called {@code Progress.run}. */
  ProgressPresenter(@Nullable Component parent, Progress progress) {
    this.parent = parent;
    this.progress = progress;
    AWTEvent event = SwingMainLoop.isDispatchThread() ? EventQueue.getCurrentEvent() : null;
    origin =
        event != null && event.getSource() instanceof Component source
            ? WindowTracker.windowOf(source)
            : null;
  }

  /** Returns when the first dialog has gone, or at once if a question is in its way. */
  void start() {
    timer.start();
    showIfDue();
  }

  private void showIfDue() {
    if (dialog == null && timer.isRunning() && !progress.isFinished() && !isQuestionOpen()) {
      try {
        dialog = new ProgressDialog(parent, progress);
        dialog.setVisible(true);
      } catch (RuntimeException e) {
        stop();
        Application.handleException(e); // The work is running, and must still be waited for.
      }
    }
  }

  private void refresh() {
    if (progress.isFinished()) {
      stop();
    } else if (dialog == null) {
      EventQueue.invokeLater(this::showIfDue); // Showing blocks, and would hold up the timer.
    } else if (!dialog.isDisplayable()) {
      stop(); // It was disposed with its owner, or with all windows.
      progress.cancel();
    } else if (!dialog.isVisible() || isQuestionOpen()) {
      close(); // If it was hidden with its owner, the next one has none.
    } else {
      dialog.refresh();
    }
  }

  private void stop() {
    timer.stop();
    close();
  }

  private void close() {
    if (dialog != null) {
      dialog.dispose();
      dialog = null;
    }
  }

  private boolean isQuestionOpen() {
    Window home = WindowTracker.windowOf(parent);
    return Stream.of(Window.getWindows())
        .anyMatch(
            window ->
                window.isVisible() && asks(window) && !owns(window, home) && !owns(window, origin));
  }

  private static boolean asks(Window window) {
    return window instanceof Dialog other
        && !(other instanceof ProgressDialog)
        && (other.isModal()
            || (other instanceof JDialog swing
                && Stream.of(swing.getContentPane().getComponents())
                    .anyMatch(JOptionPane.class::isInstance)));
  }

  private static boolean owns(Window owner, @Nullable Window window) {
    return window != null && (window == owner || owns(owner, window.getOwner()));
  }
}
