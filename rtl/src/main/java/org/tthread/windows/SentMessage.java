package org.tthread.windows;

import java.util.List;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.internal.support.Shutdown;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.Blocker;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.internal.waiting.Waiter;
import org.tthread.internal.watchdog.Picture;

/** A message to another thread, whose sender waits for the answer. */
final class SentMessage implements Blocker {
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

  /** Runs on the receiver's thread. Never throws. */
  void run() {
    try {
      kind = Kind.RUNNING_CALL;
      delivered = hwnd.isValid();
      result = delivered ? hwnd.handleAndReport(message) : 0;
    } finally {
      kind = Kind.SIGNAL;
      done.set();
    }
  }

  /** Sends, and returns the answer. */
  long send() {
    MessageQueue own = MessageQueue.current();
    hwnd.queue.send(this);
    try {
      wakeReceiver();
      await(own);
    } catch (RuntimeException | Error e) {
      if (hwnd.queue.withdraw(this)) {
        throw e;
      }
      // The handler has started, and may be using the sender's data.
      await(own);
    }
    return delivered ? result : LastError.fail(Windows.ERROR_INVALID_WINDOW_HANDLE, 0L);
  }

  private void wakeReceiver() {
    if (hwnd.queue.isOfLoop()) {
      MessageLoop.schedule(hwnd.queue);
    }
    if (isToMainThread()) {
      try {
        // As in Delphi, a main thread inside waitFor answers sent messages.
        TThread.forceQueue(null, hwnd.queue::serveSent);
      } catch (EThread e) {
        // It takes no calls, but may still come to its message loop.
      }
    }
  }

  private boolean isToMainThread() {
    Thread receiver = hwnd.queue.thread();
    return receiver != null && receiver.getId() == Classes.getMainThreadID();
  }

  private void await(MessageQueue own) {
    try (Wait wait =
        new Wait(this, Timeouts.FOREVER).serving(Picture.Serves.SENT_MESSAGES).breakable(true)) {
      while (Waiter.awaitAny(wait, done, own.input(Messages.QS_SENDMESSAGE))
          != WaitObject.SIGNALED) {
        wait.pause();
        own.serveSent();
      }
    }
  }

  @Override
  public void recheck() {
    Thread receiver = hwnd.queue.thread();
    boolean exiting = receiver != null && Shutdown.isExiting(receiver);
    if (exiting || (!hwnd.isValid() && hwnd.queue.withdraw(this))) {
      done.set();
    }
  }

  @Override
  public boolean needsRecheck() {
    Thread receiver = hwnd.queue.thread();
    return (kind == Kind.PENDING_MESSAGE && !hwnd.isValid())
        || (receiver != null && Shutdown.isExiting(receiver));
  }

  @Override
  public Kind kind() {
    return kind;
  }

  @Override
  public List<Thread> holders() {
    Thread receiver = hwnd.queue.thread();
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
