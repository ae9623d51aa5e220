package org.tthread.forms;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.awt.Component;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.TThread;
import org.tthread.forms.internal.SwingMainLoop;
import org.tthread.internal.support.Names;
import org.tthread.kernel.Guard;
import org.tthread.kernel.TWaitResult;
import org.tthread.threading.EOperationCancelled;

/**
 * Runs work on a thread of its own, behind a modal dialog that appears only if the work lasts. Not
 * in Delphi.
 *
 * <pre>{@code
 * String text = Progress.run(frame, "Loading", progress -> Files.readString(path));
 * }</pre>
 *
 * <p>An instance is the work's side of the dialog. Any thread may use it, as often as it likes.
 */
public final class Progress {
  /**
   * What to do.
   *
   * @param <T> the type of the result
   */
  @FunctionalInterface
  public interface Work<T extends @Nullable Object> {
    /**
     * Does it. Cancel interrupts this, and makes {@link Progress#isCancelled} true.
     *
     * @param progress for telling how far it has come
     * @return the result
     * @throws Exception anything, for {@link Progress#run} to throw
     */
    T run(Progress progress) throws Exception;
  }

  /**
   * Most people do not notice a pause this short, and would be startled by a dialog that flashes.
   */
  private static final long QUIET_MS = 300;

  private volatile String message;

  /** From 0 to 1, or negative while unknown. */
  private volatile double share = -1;

  private volatile boolean cancelled;
  private final TThread thread;

  private Progress(String message, Runnable body) {
    this.message = requireNonNull(message, "message");
    thread = TThread.createAnonymousThread(body);
    thread.setFreeOnTerminate(false); // That would drop what the work has queued.
    thread.setThreadName(message);
  }

  /**
   * Runs the work, and returns once it has ended, also after Cancel. Input waits until the dialog
   * is there, so it does not enter the caller again; timers go on behind the dialog. The dialog
   * steps aside while another modal dialog asks a question. The user cancels with its button, with
   * Escape or by closing it; disposing of the parent's window cancels too. With no display there is
   * no dialog. An unchecked failure is thrown as it is.
   *
   * @param <T> the type of the result
   * @param parent what the dialog belongs to, or null
   * @param message what it says at first
   * @param work the work
   * @return its result
   * @throws EOperationCancelled if the user cancelled; what the work then threw is suppressed in it
   * @throws java.util.concurrent.CompletionException around a checked failure
   */
  public static <T extends @Nullable Object> T run(
      @Nullable Component parent, String message, Work<T> work) {
    requireNonNull(work, "work");
    AtomicReference<Progress> self = new AtomicReference<>();
    FutureTask<T> outcome = new FutureTask<>(() -> work.run(requireNonNull(self.get())));
    Progress progress = new Progress(message, outcome);
    self.set(progress);
    TThread thread = progress.thread;
    ProgressPresenter presenter =
        GraphicsEnvironment.isHeadless() ? null : new ProgressPresenter(parent, progress);
    thread.start();
    if (thread.waitFor(QUIET_MS) == TWaitResult.TIMEOUT && presenter != null) {
      if (SwingMainLoop.isDispatchThread()) {
        presenter.start();
      } else {
        EventQueue.invokeLater(presenter::start);
      }
    }
    if (thread.isFinished()) {
      thread.waitFor(); // A live wait for its last steps would let input in, with no dialog up.
    }
    Application.waitFor(thread);
    return progress.cancelled ? throwCancelled(outcome, message) : Application.waitFor(outcome);
  }

  private static <T extends @Nullable Object> T throwCancelled(Future<T> outcome, String message) {
    EOperationCancelled cancelled =
        new EOperationCancelled(Names.quote(message) + " was cancelled");
    try {
      Application.waitFor(outcome);
    } catch (RuntimeException e) {
      cancelled.addSuppressed(e);
    }
    throw cancelled;
  }

  /**
   * Changes what the dialog says.
   *
   * @param text plain text
   */
  public void setMessage(String text) {
    message = requireNonNull(text, "text");
  }

  /**
   * Moves the bar, which until then only shows that something is going on.
   *
   * @param done how much is done; more than the total counts as all
   * @param total how much there is
   * @throws IllegalArgumentException if either is negative
   */
  public void setProgress(long done, long total) {
    checkArgument(done >= 0 && total >= 0, "Progress cannot be %s of %s", done, total);
    share = done >= total ? 1 : (double) done / (double) total;
  }

  /**
   * Tells whether the user has cancelled.
   *
   * @return whether the work should return
   */
  public boolean isCancelled() {
    return cancelled && thread.isTerminated();
  }

  /**
   * Has Cancel close something that the work may be blocked in, such as a socket. A method such as
   * {@code task::cancel} will do as well. {@link TThread#closeOnTerminate} has the details.
   *
   * @param resource what to close
   * @return a guard; closing it withdraws the request, and leaves the resource open
   */
  public Guard closeOnCancel(AutoCloseable resource) {
    return thread.closeOnTerminate(resource);
  }

  boolean isFinished() {
    return thread.isFinished();
  }

  String message() {
    return message;
  }

  double share() {
    return share;
  }

  void cancel() {
    if (!thread.isFinished()) {
      cancelled = true;
      thread.terminateAndInterrupt();
    }
  }
}
