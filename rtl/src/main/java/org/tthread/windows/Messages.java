package org.tthread.windows;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static org.tthread.windows.LastError.fail;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.calls.Message;
import org.tthread.internal.calls.MessageQueue;
import org.tthread.internal.support.Timeouts;
import org.tthread.kernel.EDeadlock;

/**
 * Messages between threads. Posted messages arrive in order, and at most 10,000 wait for one
 * thread. Posting or sending happens-before handling, and handling a sent message happens-before
 * the return to its sender. Delphi: {@code Winapi.Messages}, and the message calls of {@code
 * Winapi.Windows}.
 */
public final class Messages {

  /** A message that asks for nothing. Delphi: {@code WM_NULL}. */
  public static final int WM_NULL = 0;

  /** Sent to a form's handle as its window is disposed. Delphi: {@code WM_DESTROY}. */
  public static final int WM_DESTROY = 0x0002;

  /** Asks a window to close. Delphi: {@code WM_CLOSE}. */
  public static final int WM_CLOSE = 0x0010;

  /** The message that ends a message loop. Delphi: {@code WM_QUIT}. */
  public static final int WM_QUIT = 0x0012;

  /** A timer's tick, with its id in {@code wParam}. Delphi: {@code WM_TIMER}. */
  public static final int WM_TIMER = 0x0113;

  /** The first number for a receiver's own messages. Delphi: {@code WM_USER}. */
  public static final int WM_USER = 0x0400;

  /** The first number for an application's messages. Delphi: {@code WM_APP}. */
  public static final int WM_APP = 0x8000;

  /** Leaves the message in the queue. Delphi: {@code PM_NOREMOVE}. */
  public static final int PM_NOREMOVE = 0;

  /** Takes the message from the queue. Delphi: {@code PM_REMOVE}. */
  public static final int PM_REMOVE = 1;

  /** Changes nothing, since no thread waits for another to go idle. Delphi: {@code PM_NOYIELD}. */
  public static final int PM_NOYIELD = 2;

  /** Looks at keys and the mouse, which are never messages here. Delphi: {@code PM_QS_INPUT}. */
  public static final int PM_QS_INPUT = 0x0407 << 16;

  /** Looks at posted messages and timers. Delphi: {@code PM_QS_POSTMESSAGE}. */
  public static final int PM_QS_POSTMESSAGE = 0x0098 << 16;

  /** Looks at painting, which is never a message here. Delphi: {@code PM_QS_PAINT}. */
  public static final int PM_QS_PAINT = 0x0020 << 16;

  /** Only handles sent messages. Delphi: {@code PM_QS_SENDMESSAGE}. */
  public static final int PM_QS_SENDMESSAGE = 0x0040 << 16;

  /** Wakes the event dispatch thread for a key. Delphi: {@code QS_KEY}. */
  public static final int QS_KEY = 0x0001;

  /** Wakes the event dispatch thread for the mouse. Delphi: {@code QS_MOUSE}. */
  public static final int QS_MOUSE = 0x0006;

  /** Wakes the event dispatch thread for a key or the mouse. Delphi: {@code QS_INPUT}. */
  public static final int QS_INPUT = 0x0407;

  /**
   * Wakes the event dispatch thread for painting, and Swing's other events. Delphi: {@code
   * QS_PAINT}.
   */
  public static final int QS_PAINT = 0x0020;

  /** Wakes for a timer's tick. Delphi: {@code QS_TIMER}. */
  public static final int QS_TIMER = 0x0010;

  /**
   * Wakes for a posted message, even after a look with a range of numbers. Delphi: {@code
   * QS_ALLPOSTMESSAGE}.
   */
  public static final int QS_ALLPOSTMESSAGE = 0x0100;

  /** Wakes for a posted message. Delphi: {@code QS_POSTMESSAGE}. */
  public static final int QS_POSTMESSAGE = 0x0008;

  /** Wakes for a sent message. Delphi: {@code QS_SENDMESSAGE}. */
  public static final int QS_SENDMESSAGE = 0x0040;

  /** Wakes for anything but a sent message. Delphi: {@code QS_ALLEVENTS}. */
  public static final int QS_ALLEVENTS = 0x04BF;

  /** Wakes for any message. Delphi: {@code QS_ALLINPUT}. */
  public static final int QS_ALLINPUT = 0x04FF;

  /** The sender handles messages that are sent to it meanwhile. Delphi: {@code SMTO_NORMAL}. */
  public static final int SMTO_NORMAL = 0;

  /** The sender handles no messages meanwhile. Delphi: {@code SMTO_BLOCK}. */
  public static final int SMTO_BLOCK = 0x0001;

  /**
   * Fails at once if the receiver's thread has ignored its messages for five seconds. Delphi:
   * {@code SMTO_ABORTIFHUNG}.
   */
  public static final int SMTO_ABORTIFHUNG = 0x0002;

  /**
   * Fails if the receiver is destroyed while it handles the message. Delphi: {@code
   * SMTO_ERRORONEXIT}.
   */
  public static final int SMTO_ERRORONEXIT = 0x0020;

  /** As a filter, only the messages that have no receiver. Delphi: {@code HWND(-1)}. */
  public static final HWND HWND_THREAD_ONLY = HWND.THREAD_ONLY;

  private Messages() {}

  /**
   * Makes a receiver that belongs to the current thread. On the event dispatch thread it gets its
   * messages unasked, even after AWT has replaced that thread; any other thread must run a message
   * loop. Delphi: {@code AllocateHWnd}.
   *
   * @param handler runs on this thread for each message, and may set its result
   * @return the receiver
   */
  public static HWND allocateHWnd(Consumer<TMessage> handler) {
    return new HWND(CallSingletons.MESSAGE_QUEUES.current(), requireNonNull(handler, "handler"));
  }

  /**
   * As {@link #allocateHWnd}, but the receiver belongs to the main thread, whichever thread asks.
   * Not in Delphi.
   *
   * @param handler runs on the main thread for each message, and may set its result
   * @return the receiver
   * @throws org.tthread.classes.EThread if the main thread is gone
   */
  public static HWND allocateMainThreadHWnd(Consumer<TMessage> handler) {
    return new HWND(CallSingletons.MESSAGE_QUEUES.ofMain(), requireNonNull(handler, "handler"));
  }

  /**
   * Tells whether a receiver exists. Delphi: {@code IsWindow}.
   *
   * @param hwnd a receiver of any thread, or null
   * @return false once it has been destroyed or its thread has ended
   */
  public static boolean isWindow(@Nullable HWND hwnd) {
    return hwnd != null && hwnd.isValid();
  }

  /**
   * Destroys a receiver and its timers, and drops the messages posted to it. Sends that it has not
   * begun to handle fail. Delphi: {@code DeallocateHWnd}.
   *
   * @param hwnd a receiver of this thread
   * @return false on failure
   */
  public static boolean deallocateHWnd(@Nullable HWND hwnd) {
    if (!isOwn(hwnd)) {
      return false;
    }
    requireNonNull(hwnd).invalidate();
    hwnd.messageQueue.forget(hwnd);
    return true;
  }

  /**
   * Adds a message to the queue of the receiver's thread, without waiting. Delphi: {@code
   * PostMessage}.
   *
   * @param hwnd the receiver, or null for the current thread
   * @param msg the number
   * @param wParam the first argument
   * @param lParam the second argument
   * @return false on failure
   */
  public static boolean postMessage(@Nullable HWND hwnd, int msg, long wParam, long lParam) {
    return postMessage(hwnd, msg, wParam, lParam, null);
  }

  /**
   * As {@link #postMessage(HWND, int, long, long)}, with an object in place of a pointer. Delphi:
   * {@code PostMessage}.
   *
   * @param hwnd the receiver, or null for the current thread
   * @param msg the number
   * @param wParam the first argument
   * @param lParam the second argument
   * @param object what else the message carries
   * @return false on failure
   */
  public static boolean postMessage(
      @Nullable HWND hwnd, int msg, long wParam, long lParam, @Nullable Object object) {
    MessageQueue own = CallSingletons.MESSAGE_QUEUES.current();
    if (hwnd != null && !hwnd.isValid()) {
      return fail(Windows.ERROR_INVALID_WINDOW_HANDLE, false);
    }
    return post(
        hwnd == null ? own : hwnd.messageQueue, new TMessage(hwnd, msg, wParam, lParam, object));
  }

  /**
   * Adds a message with no receiver to the queue of a thread, without waiting. Delphi: {@code
   * PostThreadMessage}.
   *
   * @param threadId a thread that has posted, sent or looked for a message, or made a receiver; the
   *     event dispatch thread gives such messages to {@code Application.OnMessage} alone
   * @param msg the number
   * @param wParam the first argument
   * @param lParam the second argument
   * @return false on failure
   */
  public static boolean postThreadMessage(long threadId, int msg, long wParam, long lParam) {
    return postThreadMessage(threadId, msg, wParam, lParam, null);
  }

  /**
   * As {@link #postThreadMessage(long, int, long, long)}, with an object in place of a pointer.
   * Delphi: {@code PostThreadMessage}.
   *
   * @param threadId the thread
   * @param msg the number
   * @param wParam the first argument
   * @param lParam the second argument
   * @param object what else the message carries
   * @return false on failure
   */
  public static boolean postThreadMessage(
      long threadId, int msg, long wParam, long lParam, @Nullable Object object) {
    CallSingletons.MESSAGE_QUEUES
        .current(); // As in Win32, any of these calls gives its thread a queue.
    MessageQueue messageQueue = CallSingletons.MESSAGE_QUEUES.find(threadId);
    return messageQueue == null
        ? fail(Windows.ERROR_INVALID_THREAD_ID, false)
        : post(messageQueue, new TMessage(null, msg, wParam, lParam, object));
  }

  /**
   * Has the receiver's thread handle a message ahead of the posted ones, and waits for the answer.
   * Meanwhile it handles messages sent to this thread. On the receiver's own thread it is a plain
   * call; from another, what the handler throws is reported there, as for a queued call. Delphi:
   * {@code SendMessage}.
   *
   * @param hwnd the receiver
   * @param msg the number
   * @param wParam the first argument
   * @param lParam the second argument
   * @return the handler's result, or 0 on failure
   * @throws EDeadlock if the library breaks this wait; the message is then never handled
   */
  public static long sendMessage(@Nullable HWND hwnd, int msg, long wParam, long lParam) {
    return sendMessage(hwnd, msg, wParam, lParam, null);
  }

  /**
   * As {@link #sendMessage(HWND, int, long, long)}, with an object in place of a pointer. Delphi:
   * {@code SendMessage}.
   *
   * @param hwnd the receiver
   * @param msg the number
   * @param wParam the first argument
   * @param lParam the second argument
   * @param object what else the message carries
   * @return the handler's result, or 0 on failure
   * @throws EDeadlock if the library breaks this wait; the message is then never handled
   */
  public static long sendMessage(
      @Nullable HWND hwnd, int msg, long wParam, long lParam, @Nullable Object object) {
    return send(new TMessage(hwnd, msg, wParam, lParam, object), SMTO_NORMAL, Timeouts.FOREVER)
        .orElse(0);
  }

  /**
   * As {@link #sendMessage(HWND, int, long, long)}, for a limited time. A message that has not been
   * begun by then is never handled; a handler that has begun goes on. Delphi: {@code
   * SendMessageTimeout}.
   *
   * @param hwnd the receiver
   * @param msg the number
   * @param wParam the first argument
   * @param lParam the second argument
   * @param flags the {@code SMTO_} flags
   * @param timeoutMs the limit, which does not apply on the receiver's own thread
   * @return the handler's result; empty on failure, as with {@link Windows#ERROR_TIMEOUT}
   * @throws IllegalArgumentException for a flag that is not among this class's, or if the timeout
   *     is negative and not {@code INFINITE}
   */
  public static OptionalLong sendMessageTimeout(
      @Nullable HWND hwnd, int msg, long wParam, long lParam, int flags, long timeoutMs) {
    checkArgument(
        (flags & ~(SMTO_BLOCK | SMTO_ABORTIFHUNG | SMTO_ERRORONEXIT)) == 0,
        "Unsupported flags for sendMessageTimeout: 0x%s",
        Integer.toHexString(flags));
    return send(new TMessage(hwnd, msg, wParam, lParam, null), flags, Timeouts.toNanos(timeoutMs));
  }

  /**
   * As {@link #sendMessageTimeout(HWND, int, long, long, int, long)}.
   *
   * @param hwnd the receiver
   * @param msg the number
   * @param wParam the first argument
   * @param lParam the second argument
   * @param flags the {@code SMTO_} flags
   * @param timeout the limit
   * @return the handler's result; empty on failure
   */
  public static OptionalLong sendMessageTimeout(
      @Nullable HWND hwnd, int msg, long wParam, long lParam, int flags, Duration timeout) {
    return sendMessageTimeout(hwnd, msg, wParam, lParam, flags, Timeouts.toMillis(timeout));
  }

  /**
   * As {@link #sendMessage(HWND, int, long, long)}, but does not wait for another thread. Delphi:
   * {@code SendNotifyMessage}.
   *
   * @param hwnd the receiver
   * @param msg the number
   * @param wParam the first argument
   * @param lParam the second argument
   * @return false on failure
   */
  public static boolean sendNotifyMessage(@Nullable HWND hwnd, int msg, long wParam, long lParam) {
    MessageQueue own = CallSingletons.MESSAGE_QUEUES.current();
    TMessage message = new TMessage(hwnd, msg, wParam, lParam, null);
    if (hwnd == null || !hwnd.isValid() || hwnd.messageQueue == own) {
      return send(message, SMTO_NORMAL, 0).isPresent();
    }
    new SentMessage(hwnd, message).dispatch();
    return true;
  }

  /**
   * Starts a timer, in place of one with the same receiver and id. Its {@link #WM_TIMER} comes only
   * when the thread has no other message, and once for any number of missed periods. Delphi: {@code
   * SetTimer}.
   *
   * @param hwnd a receiver of this thread, or null for the thread itself
   * @param id the id; without a receiver, one that is not in use is replaced by a new one
   * @param periodMs the period; less than 10 counts as 10
   * @return the id, or 1 for the id 0; 0 on failure
   * @throws IllegalArgumentException if the period is negative and not {@code INFINITE}
   */
  public static long setTimer(@Nullable HWND hwnd, long id, long periodMs) {
    return Timers.set(hwnd, id, periodMs, null);
  }

  /**
   * As {@link #setTimer(HWND, long, long)}, with a procedure. Delphi: {@code SetTimer}.
   *
   * @param hwnd a receiver of this thread, or null
   * @param id the id
   * @param periodMs the period
   * @param timerProc what a tick is dispatched to, in place of the receiver
   * @return the id; 0 on failure
   */
  public static long setTimer(
      @Nullable HWND hwnd, long id, long periodMs, Consumer<TMessage> timerProc) {
    return Timers.set(hwnd, id, periodMs, requireNonNull(timerProc, "timerProc"));
  }

  /**
   * Ends a timer, and drops a tick that is due. Delphi: {@code KillTimer}.
   *
   * @param hwnd as for {@code setTimer}
   * @param id the timer's id
   * @return false on failure
   */
  public static boolean killTimer(@Nullable HWND hwnd, long id) {
    return Timers.kill(hwnd, id);
  }

  /**
   * Returns a message number for a name: the same, within this JVM, whatever the letters' case.
   * Delphi: {@code RegisterWindowMessage}.
   *
   * @param name the name
   * @return a number from 0xC000 to 0xFFFF, or 0 on failure
   */
  public static int registerWindowMessage(String name) {
    return MessageNames.register(name);
  }

  /**
   * Handles a message that a handler does not know: {@link #WM_CLOSE} destroys the receiver, and
   * any other does nothing. Delphi: {@code DefWindowProc}.
   *
   * @param hwnd the receiver
   * @param msg the number
   * @param wParam the first argument
   * @param lParam the second argument
   * @return 0
   */
  public static long defWindowProc(@Nullable HWND hwnd, int msg, long wParam, long lParam) {
    if (msg == WM_CLOSE) {
      deallocateHWnd(hwnd);
    }
    return 0;
  }

  /**
   * Does nothing, since keys are Swing's events and never messages. Delphi: {@code
   * TranslateMessage}.
   *
   * @param message a message
   * @return false, as for any message that is not a key's
   */
  public static boolean translateMessage(TMessage message) {
    requireNonNull(message, "message");
    return false;
  }

  /**
   * Has this thread get {@link #WM_QUIT} once it has no other posted message. Delphi: {@code
   * PostQuitMessage}.
   *
   * @param exitCode the message's {@code wParam}
   */
  public static void postQuitMessage(int exitCode) {
    CallSingletons.MESSAGE_QUEUES
        .current()
        .postQuit(new PostedMessage(new TMessage(null, WM_QUIT, exitCode, 0, null)));
  }

  /**
   * Waits for a posted message and takes it. Meanwhile it handles sent messages and, on the main
   * thread, synchronized and queued calls. Delphi: {@code GetMessage}.
   *
   * @param message receives the message
   * @param hwnd a receiver of this thread, {@link #HWND_THREAD_ONLY}, or null for any message
   * @param filterMin the lowest number
   * @param filterMax the highest; with both 0, any
   * @return false for {@link #WM_QUIT}, and on failure
   */
  public static boolean getMessage(
      TMessage message, @Nullable HWND hwnd, int filterMin, int filterMax) {
    requireNonNull(message, "message");
    while (isFilter(hwnd)) {
      if (MessageLoop.peek(message, hwnd, filterMin, filterMax, PM_REMOVE)) {
        return message.msg != WM_QUIT;
      }
      MessageLoop.awaitMessage();
    }
    return false;
  }

  /**
   * As {@link #getMessage}, without waiting. Delphi: {@code PeekMessage}.
   *
   * @param message receives the message
   * @param hwnd a receiver of this thread, {@link #HWND_THREAD_ONLY}, or null for any message
   * @param filterMin the lowest number
   * @param filterMax the highest; with both 0, any
   * @param remove {@link #PM_REMOVE}, or {@link #PM_NOREMOVE}, which also leaves calls pending;
   *     with any {@code PM_QS_} flags
   * @return whether there was a message
   * @throws IllegalArgumentException for a flag that Win32 does not define
   */
  public static boolean peekMessage(
      TMessage message, @Nullable HWND hwnd, int filterMin, int filterMax, int remove) {
    requireNonNull(message, "message");
    return isFilter(hwnd) && MessageLoop.peek(message, hwnd, filterMin, filterMax, remove);
  }

  /**
   * Runs the handler of a message's receiver, and lets its exceptions through. Delphi: {@code
   * DispatchMessage}.
   *
   * @param message a message that this thread has taken
   * @return the handler's result, or 0 if there is no receiver or on failure
   */
  public static long dispatchMessage(TMessage message) {
    HWND hwnd = message.hwnd;
    return hwnd == null || isOwn(hwnd) ? message.dispatch() : 0;
  }

  private static boolean post(MessageQueue messageQueue, TMessage message) {
    Message posted = new PostedMessage(message);
    HWND hwnd = message.hwnd;
    if (!CallSingletons.MESSAGE_SENDER.post(messageQueue, posted)) {
      return fail(Windows.ERROR_NOT_ENOUGH_QUOTA, false);
    }
    if (hwnd != null && !hwnd.isValid()) {
      messageQueue.withdraw(
          posted); // Its receiver was destroyed meanwhile, and may have missed it.
    }
    return true;
  }

  /** Whether this is a live receiver of the current thread's. If not, sets the error. */
  private static boolean isOwn(@Nullable HWND hwnd) {
    if (hwnd == null || !hwnd.isValid()) {
      return fail(Windows.ERROR_INVALID_WINDOW_HANDLE, false);
    }
    return hwnd.messageQueue.isOwner() || fail(Windows.ERROR_ACCESS_DENIED, false);
  }

  private static boolean isFilter(@Nullable HWND hwnd) {
    return hwnd == null || hwnd == HWND_THREAD_ONLY || isOwn(hwnd);
  }

  private static OptionalLong send(TMessage message, int flags, long nanos) {
    MessageQueue own = CallSingletons.MESSAGE_QUEUES.current();
    HWND hwnd = message.hwnd;
    if (hwnd == null || !hwnd.isValid()) {
      return fail(Windows.ERROR_INVALID_WINDOW_HANDLE, OptionalLong.empty());
    }
    return hwnd.messageQueue == own
        ? OptionalLong.of(hwnd.handle(message))
        : new SentMessage(hwnd, message).send(flags, nanos);
  }
}
