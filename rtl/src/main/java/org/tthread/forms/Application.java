package org.tthread.forms;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.forms.internal.AwtQueue;
import org.tthread.forms.internal.SwingMainLoop;
import org.tthread.internal.calls.Mailboxes;
import org.tthread.internal.support.ExceptionHandler;
import org.tthread.internal.support.Names;

/** What Delphi's {@code Application} object does for threads. A program needs no set-up here. */
public final class Application {
  private Application() {}

  /**
   * Has the event dispatch thread serve calls by itself, as it does from the start, beginning with
   * those that are pending. Delphi: {@code HookSynchronizeWakeup}.
   */
  public static void hookSynchronizeWakeup() {
    Classes.setWakeMainThread(Classes.WAKE_MAIN_LOOP);
  }

  /**
   * Leaves later calls pending until the main thread asks for them, as with {@link
   * Classes#checkSynchronize()}. Delphi: {@code UnhookSynchronizeWakeup}.
   */
  public static void unhookSynchronizeWakeup() {
    Classes.setWakeMainThread(null);
  }

  /**
   * Returns the exception handler. Delphi: {@code OnException}.
   *
   * @return the handler, or null
   */
  public static @Nullable Consumer<Throwable> getOnException() {
    return ExceptionHandler.get();
  }

  /**
   * Sets what receives, on the main thread, the exceptions of queued calls and of OnTerminate,
   * other than {@link org.tthread.sysutils.EAbort}. If it throws, both exceptions are logged.
   * Delphi: {@code OnException}.
   *
   * @param handler the handler, or null for the main thread's uncaught-exception handler
   */
  public static void setOnException(@Nullable Consumer<Throwable> handler) {
    ExceptionHandler.set(handler);
  }

  /**
   * Handles the input, painting and calls that are waiting, and returns. As in Delphi, any event
   * handler may run meanwhile, the caller's too. Like {@link Classes#checkSynchronize()}, it may
   * run a call ahead of an {@code invokeLater} made meanwhile. In a console program it handles
   * calls and messages. Delphi: {@code ProcessMessages}.
   *
   * @throws EThread off the main thread
   */
  public static void processMessages() {
    if (!Classes.isMainThread()) {
      throw new EThread(Names.refusal("call", "processMessages", "it is not the main thread"));
    }
    if (SwingMainLoop.isDispatchThread()) {
      AwtQueue.dispatchPending();
    }
    Mailboxes.current().handlePending();
  }
}
