package org.tthread.windows;

import static java.util.Objects.requireNonNull;
import static org.tthread.windows.LastError.fail;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.calls.Letter;
import org.tthread.internal.calls.Mailbox;
import org.tthread.internal.calls.Mailboxes;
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

  /** The message that ends a message loop. Delphi: {@code WM_QUIT}. */
  public static final int WM_QUIT = 0x0012;

  /** The first number for a receiver's own messages. Delphi: {@code WM_USER}. */
  public static final int WM_USER = 0x0400;

  /** The first number for an application's messages. Delphi: {@code WM_APP}. */
  public static final int WM_APP = 0x8000;

  /** Leaves the message in the queue. Delphi: {@code PM_NOREMOVE}. */
  public static final int PM_NOREMOVE = 0;

  /** Takes the message from the queue. Delphi: {@code PM_REMOVE}. */
  public static final int PM_REMOVE = 1;

  /** Wakes for a posted message. Delphi: {@code QS_POSTMESSAGE}. */
  public static final int QS_POSTMESSAGE = 0x0008;

  /** Wakes for a sent message. Delphi: {@code QS_SENDMESSAGE}. */
  public static final int QS_SENDMESSAGE = 0x0040;

  /** Here the same as {@link #QS_POSTMESSAGE}. Delphi: {@code QS_ALLEVENTS}. */
  public static final int QS_ALLEVENTS = 0x04BF;

  /** Wakes for any message. Delphi: {@code QS_ALLINPUT}. */
  public static final int QS_ALLINPUT = 0x04FF;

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
    return new HWND(Mailboxes.current(), requireNonNull(handler, "handler"));
  }

  /**
   * Destroys a receiver and drops the messages posted to it. Sends that it has not begun to handle
   * fail. Delphi: {@code DeallocateHWnd}.
   *
   * @param hwnd a receiver of this thread
   * @return false on failure
   */
  public static boolean deallocateHWnd(@Nullable HWND hwnd) {
    if (!isOwn(hwnd)) {
      return false;
    }
    requireNonNull(hwnd).invalidate();
    hwnd.mailbox.dropPosted(letter -> PostedMessage.of(letter).hwnd == hwnd);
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
    if (hwnd != null && !hwnd.isValid()) {
      return fail(Windows.ERROR_INVALID_WINDOW_HANDLE, false);
    }
    return post(
        hwnd == null ? Mailboxes.current() : hwnd.mailbox,
        new TMessage(hwnd, msg, wParam, lParam, object));
  }

  /**
   * Adds a message with no receiver to the queue of a thread, without waiting. Delphi: {@code
   * PostThreadMessage}.
   *
   * @param threadId a thread that has called {@link #peekMessage}, {@link #getMessage} or {@link
   *     #allocateHWnd}; the event dispatch thread drops such messages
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
   * @param threadId a thread that has called {@link #peekMessage}, {@link #getMessage} or {@link
   *     #allocateHWnd}
   * @param msg the number
   * @param wParam the first argument
   * @param lParam the second argument
   * @param object what else the message carries
   * @return false on failure
   */
  public static boolean postThreadMessage(
      long threadId, int msg, long wParam, long lParam, @Nullable Object object) {
    Mailbox mailbox = Mailboxes.find(threadId);
    return mailbox == null
        ? fail(Windows.ERROR_INVALID_THREAD_ID, false)
        : post(mailbox, new TMessage(null, msg, wParam, lParam, object));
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
   * @throws EDeadlock if the wait could never end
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
   * @throws EDeadlock if the wait could never end
   */
  public static long sendMessage(
      @Nullable HWND hwnd, int msg, long wParam, long lParam, @Nullable Object object) {
    if (hwnd == null || !hwnd.isValid()) {
      return fail(Windows.ERROR_INVALID_WINDOW_HANDLE, 0L);
    }
    TMessage message = new TMessage(hwnd, msg, wParam, lParam, object);
    return hwnd.mailbox.isOwner() ? hwnd.handle(message) : new SentMessage(hwnd, message).send();
  }

  /**
   * Has this thread get {@link #WM_QUIT} once it has no other posted message. Delphi: {@code
   * PostQuitMessage}.
   *
   * @param exitCode the message's {@code wParam}
   */
  public static void postQuitMessage(int exitCode) {
    Mailboxes.current().postQuit(new PostedMessage(new TMessage(null, WM_QUIT, exitCode, 0, null)));
  }

  /**
   * Waits for a posted message and takes it. Meanwhile it handles sent messages and, on the main
   * thread, synchronized and queued calls. Delphi: {@code GetMessage}.
   *
   * @param message receives the message
   * @param hwnd a receiver of this thread, or null for any message
   * @param filterMin the lowest number
   * @param filterMax the highest; with both 0, any
   * @return false for {@link #WM_QUIT}, and on failure
   */
  public static boolean getMessage(
      TMessage message, @Nullable HWND hwnd, int filterMin, int filterMax) {
    requireNonNull(message, "message");
    while (hwnd == null || isOwn(hwnd)) {
      if (MessageLoop.peek(message, filter(hwnd, filterMin, filterMax), true)) {
        return message.msg != WM_QUIT;
      }
      MessageLoop.await(List.of(), false, Timeouts.FOREVER, QS_ALLINPUT);
    }
    return false;
  }

  /**
   * As {@link #getMessage}, without waiting. Delphi: {@code PeekMessage}.
   *
   * @param message receives the message
   * @param hwnd a receiver of this thread, or null for any message
   * @param filterMin the lowest number
   * @param filterMax the highest; with both 0, any
   * @param remove {@link #PM_REMOVE}, or {@link #PM_NOREMOVE}, which also leaves calls pending
   * @return whether there was a message
   */
  public static boolean peekMessage(
      TMessage message, @Nullable HWND hwnd, int filterMin, int filterMax, int remove) {
    requireNonNull(message, "message");
    return (hwnd == null || isOwn(hwnd))
        && MessageLoop.peek(message, filter(hwnd, filterMin, filterMax), (remove & PM_REMOVE) != 0);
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
    return hwnd != null && isOwn(hwnd) ? hwnd.handle(message) : 0;
  }

  private static boolean post(Mailbox mailbox, TMessage message) {
    Letter letter = new PostedMessage(message);
    HWND hwnd = message.hwnd;
    if (!mailbox.post(letter)) {
      return fail(Windows.ERROR_NOT_ENOUGH_QUOTA, false);
    }
    if (hwnd != null && !hwnd.isValid()) {
      mailbox.withdraw(letter); // Its receiver was destroyed meanwhile, and may have missed it.
    }
    return true;
  }

  /** Whether this is a live receiver of the current thread's. If not, sets the error. */
  private static boolean isOwn(@Nullable HWND hwnd) {
    if (hwnd == null || !hwnd.isValid()) {
      return fail(Windows.ERROR_INVALID_WINDOW_HANDLE, false);
    }
    return hwnd.mailbox.isOwner() || fail(Windows.ERROR_ACCESS_DENIED, false);
  }

  private static Predicate<TMessage> filter(@Nullable HWND hwnd, int min, int max) {
    boolean anyNumber = min == 0 && max == 0;
    return message ->
        (hwnd == null || message.hwnd == hwnd)
            && (anyNumber
                || message.msg == WM_QUIT
                || (Integer.compareUnsigned(message.msg, min) >= 0
                    && Integer.compareUnsigned(message.msg, max) <= 0));
  }
}
