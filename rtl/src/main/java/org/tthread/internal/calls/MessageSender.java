package org.tthread.internal.calls;

import java.util.function.Supplier;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;

/** Adds messages and timers to a thread's {@link MessageQueue}, and wakes that thread. */
public final class MessageSender {
  private final MainQueue queue;
  private final LoopWaker waker;

  MessageSender(MainQueue queue, LoopWaker waker) {
    this.queue = queue;
    this.waker = waker;
  }

  /** Adds a message behind the others. Returns false if there is no room. */
  public boolean post(MessageQueue to, Message message) {
    boolean added = to.addPosted(message);
    if (added) {
      wakeOrWithdraw(to, message, false);
    }
    return added;
  }

  /** Adds a message that goes ahead of the posted ones, and that a drain runs too. */
  public void send(MessageQueue to, Message message) {
    to.addSent(message);
    wakeOrWithdraw(to, message, queue.mainMessages == to);
  }

  /** Starts a timer, in place of one with an equal key. */
  public void setTimer(MessageQueue of, Object key, long periodNanos, Supplier<Message> ticks) {
    of.setTimer(key, periodNanos, ticks, () -> wake(of));
  }

  /** As for a call: if waking fails the message is taken back, so an exception means not run. */
  private void wakeOrWithdraw(MessageQueue to, Message message, boolean callsHook) {
    try {
      wake(to);
      if (callsHook) {
        queue.callWakeHook(null);
      }
    } catch (RuntimeException | Error e) {
      if (to.withdraw(message)) {
        throw e;
      }
      Log.error(CallSender.WAKE_FAILED, e);
    }
  }

  /** Any other owner waits for its queue's input event. */
  private void wake(MessageQueue messages) {
    if (messages == queue.loopMessages) {
      waker.wake();
      waker.wakeIfLost(Parker.nanoTime());
    }
  }
}
