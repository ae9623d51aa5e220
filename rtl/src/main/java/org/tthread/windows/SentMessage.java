package org.tthread.windows;

import java.util.List;
import org.tthread.internal.calls.Letter;
import org.tthread.internal.calls.LoopWaker;
import org.tthread.internal.calls.Mailbox;
import org.tthread.internal.calls.Mailboxes;
import org.tthread.internal.support.Shutdown;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.Blocker;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.internal.waiting.Waiter;
import org.tthread.internal.watchdog.Picture;

/** A message to another thread, whose sender waits for the answer. */
final class SentMessage extends Letter implements Blocker {
  private final HWND hwnd;
  private final TMessage message;
  private final EventObject done = new EventObject(true, false);
  private volatile Kind kind = Kind.PENDING_MESSAGE;

  // Written before `done` is set and read after.
  private boolean delivered;
  private long result;

  SentMessage(HWND hwnd, TMessage message) {
    this.hwnd = hwnd;
    this.message = message;
  }

  /** Runs on the receiver's thread. An exception answers 0. */
  @Override
  public void run() {
    try {
      kind = Kind.RUNNING_CALL;
      delivered = hwnd.isValid();
      result = delivered ? hwnd.handle(message) : 0;
    } finally {
      kind = Kind.SIGNAL;
      done.set();
    }
  }

  /** Sends, and returns the answer. */
  long send() {
    Mailbox own = Mailboxes.current();
    hwnd.mailbox.send(this);
    try {

      await(own);
    } catch (RuntimeException | Error e) {
      if (hwnd.mailbox.withdraw(this)) {
        throw e;
      }
      // The handler has started, and may be using the sender's data.
      await(own);
    }
    return delivered ? result : LastError.fail(Windows.ERROR_INVALID_WINDOW_HANDLE, 0L);
  }

  private void await(Mailbox own) {
    try (Wait wait =
        new Wait(this, Timeouts.FOREVER).serving(Picture.Serves.SENT_MESSAGES).breakable(true)) {
      while (Waiter.awaitAny(wait, done, own.input(Mailbox.SENT)) != WaitObject.SIGNALED) {
        wait.pause();
        own.serveSent();
      }
    }
  }

  @Override
  public void recheck() {
    Thread receiver = hwnd.mailbox.thread();
    boolean exiting = receiver != null && Shutdown.isExiting(receiver);
    if (exiting || (!hwnd.isValid() && hwnd.mailbox.withdraw(this))) {
      done.set();
    }
    LoopWaker.remind();
  }

  @Override
  public boolean needsRecheck() {
    Thread receiver = hwnd.mailbox.thread();
    return (kind == Kind.PENDING_MESSAGE && (!hwnd.isValid() || LoopWaker.needsReminder()))
        || (receiver != null && Shutdown.isExiting(receiver));
  }

  @Override
  public Kind kind() {
    return kind;
  }

  @Override
  public List<Thread> holders() {
    Thread receiver = hwnd.mailbox.thread();
    boolean undeliverable = kind == Kind.PENDING_MESSAGE && !hwnd.isValid();
    return receiver == null || undeliverable || done.isSet() ? List.of() : List.of(receiver);
  }

  @Override
  public String holderRole() {
    return "owns " + hwnd;
  }

  @Override
  public String toString() {
    return hwnd + " to answer " + message;
  }
}
