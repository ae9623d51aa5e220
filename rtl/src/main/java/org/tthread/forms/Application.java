package org.tthread.forms;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.MapMaker;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.forms.internal.ProgramEnd;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.calls.MainQueue;
import org.tthread.internal.calls.MessageQueue;
import org.tthread.internal.support.ExceptionHandler;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.threads.SwingLoopQueries;
import org.tthread.sysutils.EAbort;
import org.tthread.threading.IFuture;
import org.tthread.threading.ITask;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;
import org.tthread.windows.TMessage;
import org.tthread.windows.internal.MessageHook;

/** What Delphi's {@code Application} object does for threads. A program needs no set-up here. */
public final class Application {
  /** The handle belongs to one main thread, as termination does. The next begins afresh. */
  private record Term(MainThread main, HWND value) {}

  private static final AtomicReference<@Nullable Term> HANDLE = new AtomicReference<>();
  private static volatile @Nullable MainThread terminatedUnder;

  private Application() {}

  /**
   * Returns a receiver on the main thread. What is posted to it goes to {@linkplain #setOnMessage
   * OnMessage}; {@link Messages#WM_CLOSE} then terminates the application. Delphi: {@code Handle}.
   *
   * @return the receiver
   * @throws EThread if the main thread is gone
   */
  public static HWND getHandle() {
    MainThread main = MainThread.get();
    return requireNonNull(
            HANDLE.updateAndGet(
                known ->
                    known != null && known.main() == main
                        ? known
                        : new Term(main, Messages.allocateMainThreadHWnd(Application::handle))))
        .value();
  }

  private static void handle(TMessage message) {
    if (message.msg == Messages.WM_CLOSE) {
      terminate();
    }
  }

  /**
   * Waits for a thread while the windows stay live: painting, input, calls and {@code
   * invokeAndWait} go on. So any handler may run meanwhile, the caller's too, and a wait inside one
   * of those has to end before this can. Off the event dispatch thread it is a plain wait. Not in
   * Delphi.
   *
   * @param thread the thread
   * @return its return value
   * @throws EThread as {@link TThread#waitFor()} does
   */
  public static int waitFor(TThread thread) {
    return LiveWait.forThread(requireNonNull(thread, "thread"));
  }

  /**
   * As {@link #waitFor(TThread)}, for a task.
   *
   * @param task the task
   * @throws org.tthread.threading.EAggregateException if its body threw
   * @throws org.tthread.threading.EOperationCancelled if it was cancelled
   */
  public static void waitFor(ITask task) {
    LiveWait.forTask(requireNonNull(task, "task"));
  }

  /**
   * As {@link #waitFor(ITask)}, for a task with a result.
   *
   * @param <T> the type of the result
   * @param task the task
   * @return its result
   */
  public static <T extends @Nullable Object> T waitFor(IFuture<T> task) {
    waitFor((ITask) task);
    return task.getValue();
  }

  /**
   * As {@link #waitFor(TThread)}, for any future, such as a {@code SwingWorker}. An unchecked
   * failure is thrown as it is.
   *
   * @param <T> the type of the result
   * @param future the future
   * @return its result
   * @throws java.util.concurrent.CompletionException around a checked failure
   * @throws java.util.concurrent.CancellationException if it was cancelled
   */
  public static <T extends @Nullable Object> T waitFor(Future<T> future) {
    return LiveWait.forFuture(requireNonNull(future, "future"));
  }

  /**
   * Has the main thread run a call later, also if this is the main thread. Any thread may call
   * this. Lazarus: {@code QueueAsyncCall}.
   *
   * @param owner the object whose method it is, for {@link #removeAsyncCalls}
   * @param call the call, which captures what Pascal passes as {@code Data}
   * @throws EThread as {@link TThread#forceQueue(TThread, Runnable)} does
   */
  public static void queueAsyncCall(Object owner, Runnable call) {
    CallSingletons.SENDER.forceQueue(AsyncTags.of(owner), call);
  }

  /**
   * Drops an object's calls from {@link #queueAsyncCall} that have not run. Lazarus: {@code
   * RemoveAsyncCalls}.
   *
   * @param owner the very object
   */
  public static void removeAsyncCalls(Object owner) {
    CallSingletons.QUEUE.removeTagged(AsyncTags.of(owner));
  }

  /** An owner is not its own tag, or a thread would drop its calls as it frees itself. */
  private static final class AsyncTags {
    private static final Map<Object, Object> BY_OWNER = new MapMaker().weakKeys().makeMap();

    static Object of(Object owner) {
      return BY_OWNER.computeIfAbsent(
          requireNonNull(owner, "owner"), key -> new MainQueue.HiddenTag());
    }
  }

  /**
   * Returns what sees posted messages first. Delphi: {@code OnMessage}.
   *
   * @return the handler, or null
   */
  public static @Nullable Predicate<TMessage> getOnMessage() {
    return MessageHook.handler;
  }

  /**
   * Sets what sees each posted message and each tick that the event dispatch thread or {@link
   * #processMessages} is about to dispatch, also one that has no receiver. It sees no sent message,
   * and none of Swing's events. Delphi: {@code OnMessage}.
   *
   * @param handler returns true if the message is handled, and is to go no further; null for none
   */
  public static void setOnMessage(@Nullable Predicate<TMessage> handler) {
    MessageHook.handler = handler;
  }

  /**
   * Reports an exception as that of a queued call is, on the calling thread. Delphi: {@code
   * HandleException}.
   *
   * @param failure the exception; an {@link EAbort} is ignored
   */
  public static void handleException(Throwable failure) {
    if (!(requireNonNull(failure, "failure") instanceof EAbort)) {
      ExceptionHandler.handle(failure);
    }
  }

  /**
   * Ends the program, and returns at once. Any thread may call this. Delphi: {@code Terminate}.
   *
   * <p>Each {@link TTimer} stops, and a console program's loop gets {@link Messages#WM_QUIT}. After
   * the current handler every window is disposed, and so is any that opens later. The JVM then ends
   * with status 0, once the windows' threads have been freed and no thread but daemons and AWT's
   * own is left.
   */
  public static void terminate() {
    MainThread main = MainThread.get();
    boolean first = terminatedUnder != main;
    terminatedUnder = main;
    if (!main.isLoop() && !main.hasEnded()) {
      TThread.queue(null, () -> Messages.postQuitMessage(0));
    }
    if (first && EventLoopThread.loop() instanceof SwingLoopQueries swing) {
      ProgramEnd.begin(swing, Application::isTerminated);
    }
  }

  /**
   * Tells whether {@link #terminate} has been called, or {@link #processMessages} in a console
   * program has found that {@code postQuitMessage} has. Delphi: {@code Terminated}.
   *
   * @return whether the application is to end
   */
  public static boolean isTerminated() {
    MainThread main = MainThread.get();
    return terminatedUnder == main || (terminatedUnder != null && main.isNone());
  }

  /**
   * Has the event dispatch thread run calls by itself, as it does from the start, beginning with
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
   * Sets what receives the exceptions that have no caller to go to, other than {@link EAbort}. If
   * it throws, both exceptions are logged. Delphi: {@code OnException}.
   *
   * <p>It runs on the thread that caught the exception, so it may run on several at once:
   *
   * <ul>
   *   <li>on the main thread for a deferred call, OnTerminate or a {@link TTimer};
   *   <li>on the receiver's thread, which may be a worker, for a message that another thread has
   *       sent or that the library dispatches;
   *   <li>on the calling thread for {@link #handleException}.
   * </ul>
   *
   * @param handler the handler, or null for that thread's uncaught-exception handler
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
    MainThread.get().checkCurrent("processMessages");
    if (EventLoopThread.isCurrent()) {
      EventLoopThread.loop().dispatchPendingEvents();
    }
    MessageQueue messageQueue = CallSingletons.MESSAGE_QUEUES.current();
    CallSingletons.RUNNER.runPending(messageQueue, true);
    if (!MainThread.get().isLoop() && messageQueue.hasQuit()) {
      terminatedUnder = MainThread.get();
    }
  }
}
