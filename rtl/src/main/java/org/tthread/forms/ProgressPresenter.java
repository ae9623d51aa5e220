package org.tthread.forms;

import java.awt.Component;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Window;
import java.util.List;
import java.util.stream.Stream;
import javax.swing.JDialog;
import javax.swing.JOptionPane;
import javax.swing.Timer;
import org.jspecify.annotations.Nullable;
import org.tthread.forms.internal.WindowTracker;
import org.tthread.internal.calls.CallSingletons;

/** Decides, on the dispatch thread, when a {@link Progress} has a dialog. */
final class ProgressPresenter {
  /** Reading the state this often costs the work nothing, however often that changes it. */
  private static final int REFRESH_MS = 40;

  private final @Nullable Component parent;
  private final Progress progress;

  /** The parent's window, if it was open at the start. */
  private final @Nullable Window home;

  /** The windows that were open at the start. The work may have been set off in one of them. */
  private final List<Window> earlier =
      Stream.of(Window.getWindows()).filter(Window::isVisible).toList();

  private final Timer timer = new Timer(REFRESH_MS, event -> refresh());
  private @Nullable ProgressDialog dialog;

  /** Whether a worker waits for this thread, perhaps for the answer to an earlier dialog. */
  private boolean workerAsks;

  /** Called on the thread that called {@code Progress.run}. */
  ProgressPresenter(@Nullable Component parent, Progress progress) {
    this.parent = parent;
    this.progress = progress;
    Window window = WindowTracker.windowOf(parent);
    home = window != null && window.isDisplayable() ? window : null;
  }

  /** Returns when the first dialog has gone, or at once if a question is in its way. */
  void start() {
    workerAsks = CallSingletons.RUNNER.isInCall();
    timer.start();
    showIfDue();
  }

  private void showIfDue() {
    if (dialog == null
        && timer.isRunning()
        && !isAbandoned()
        && !progress.isFinished()
        && !isQuestionOpen()) {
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
    if (dialog != null
        && Stream.of(dialog.getOwnedWindows()).anyMatch(ProgressPresenter::isAsking)) {
      dialog.refresh(); // Somebody took it for the parent of a question, which would close with it.
    } else if (progress.isFinished() || isAbandoned()) {
      stop();
      progress.cancel();
    } else if (dialog == null) {
      EventQueue.invokeLater(this::showIfDue); // Showing blocks, and would hold up the timer.
    } else if (!dialog.isVisible() || isQuestionOpen()) {
      close(); // If it was hidden with its owner, the next one has none.
    } else {
      dialog.refresh();
    }
  }

  /**
   * Whether the dialog, or the parent's window, has been disposed. A splash screen is meant to go.
   */
  private boolean isAbandoned() {
    return (dialog != null && !dialog.isDisplayable())
        || ((home instanceof Frame || home instanceof Dialog) && !home.isDisplayable());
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
    return Stream.of(Window.getWindows())
        .filter(window -> isAsking(window) && !owns(window, home))
        .anyMatch(
            window ->
                !earlier.contains(window)
                    || (((Dialog) window).isModal() && (workerAsks || isOptionPane(window))));
  }

  private static boolean isAsking(Window window) {
    return window.isVisible()
        && window instanceof Dialog other
        && !(other instanceof ProgressDialog)
        && (other.isModal() || isOptionPane(other));
  }

  private static boolean isOptionPane(Window window) {
    return window instanceof JDialog swing
        && Stream.of(swing.getContentPane().getComponents())
            .anyMatch(JOptionPane.class::isInstance);
  }

  private static boolean owns(Window owner, @Nullable Window window) {
    return window != null && (window == owner || owns(owner, window.getOwner()));
  }
}
