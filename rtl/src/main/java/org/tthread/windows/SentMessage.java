package org.tthread.windows;

import java.util.List;
import java.util.OptionalLong;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.calls.Message;
import org.tthread.internal.calls.MessageQueue;
import org.tthread.internal.support.JvmShutdown;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.internal.waiting.Waiter;
import org.tthread.internal.watchdog.Blocker;

/**
 * A message to another thread that goes ahead of the posted ones. Its sender may wait for the
 * answer.
 */
final class SentMessage extends Message implements Blocker {
  private final HWND hwnd;
  private final TMessage message;
  private final EventObject done = new EventObject(true, false);
  private volatile WaitKind kind = WaitKind.PENDING_MESSAGE;

  // Written before `done` is set and read after.
  private boolean delivered;
  private boolean receiverSurvived;
  private long result;

  SentMessage(HWND hwnd, TMessage message) {
    this.hwnd = hwnd;
    this.message = message;
  }

  /** Runs on the receiver's thread. An exception answers 0. */
  @Override
  public void run() {
    try {
      kind = WaitKind.RUNNING_CALL;
      delivered = hwnd.isValid();
      result = delivered ? hwnd.handle(message) : 0;
    } finally {
      receiverSurvived = hwnd.isValid();
      undeliverable();
    }
  }

  @Override
  protected Object receiver() {
    return hwnd;
  }

  @Override
  protected void undeliverable() {
    kind = WaitKind.SIGNAL;
    done.set();
  }

  /** Sends, without waiting. */
  void dispatch() {
    CallSingletons.MESSAGE_SENDER.send(hwnd.messageQueue, this);
    giveUpIfReceiverIsGone();
  }

  /** Its destruction may have missed this message, and the end of its thread tells nobody. */
  private void giveUpIfReceiverIsGone() {
    if (!hwnd.isValid() && hwnd.messageQueue.withdraw(this)) {
      undeliverable();
    }
  }

  /** Sends, and returns the answer, or nothing with the error set. */
  OptionalLong send(int flags, long nanos) {
    if ((flags & Messages.SMTO_ABORTIFHUNG) != 0 && hwnd.messageQueue.isHung()) {
      return LastError.fail(Windows.ERROR_TIMEOUT, OptionalLong.empty());
    }
    boolean runsSent = (flags & Messages.SMTO_BLOCK) == 0;
    long start = Parker.nanoTime();
    dispatch();
    try {
      await(runsSent, nanos);
    } catch (RuntimeException | Error e) {
      if (hwnd.messageQueue.withdraw(this)) {
        throw e;
      }
      // The handler has started, and may be using the sender's data.
      await(runsSent, Timeouts.remaining(nanos, start));
    }
    if (!done.isSet()) {
      hwnd.messageQueue.withdraw(this); // As in Win32, a handler that has started goes on alone.
      return LastError.fail(
          hwnd.isValid() ? Windows.ERROR_TIMEOUT : Windows.ERROR_INVALID_WINDOW_HANDLE,
          OptionalLong.empty());
    }
    boolean answered = delivered && ((flags & Messages.SMTO_ERRORONEXIT) == 0 || receiverSurvived);
    return answered
        ? OptionalLong.of(result)
        : LastError.fail(Windows.ERROR_INVALID_WINDOW_HANDLE, OptionalLong.empty());
  }

  private void await(boolean runsSent, long nanos) {
    MessageQueue own = CallSingletons.MESSAGE_QUEUES.current();
    try (Wait wait =
        new Wait(this, nanos)
            .wakingFor(runsSent ? WakesFor.SENT_MESSAGES : WakesFor.NOTHING)
            .breakable(true)) {
      while (Waiter.awaitAny(wait, done, own.input(runsSent ? MessageQueue.SENT : 0))
          == WaitObject.SIGNALED + 1) {
        wait.pause();
        CallSingletons.RUNNER.runSentMessages(own);
        if (wait.isOver()) {
          return;
        }
      }
    }
  }

  @Override
  public void recheck() {
    giveUpIfReceiverIsGone();
    if (isReceiverExiting()) {
      done.set();
    }
    CallSingletons.WAKER.remind();
  }

  @Override
  public boolean needsRecheck() {
    return (kind == WaitKind.PENDING_MESSAGE
            && (!hwnd.isValid() || CallSingletons.WAKER.needsReminder()))
        || isReceiverExiting();
  }

  private boolean isReceiverExiting() {
    Thread receiver = hwnd.messageQueue.thread();
    return receiver != null && JvmShutdown.isExiting(receiver);
  }

  @Override
  public WaitKind kind() {
    return kind;
  }

  @Override
  public List<Thread> holders() {
    Thread receiver = hwnd.messageQueue.thread();
    boolean undeliverable = kind == WaitKind.PENDING_MESSAGE && !hwnd.isValid();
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
