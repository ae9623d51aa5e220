package org.tthread.windows;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.calls.Message;
import org.tthread.internal.threads.MainThread;
import org.tthread.windows.internal.MessageHook;

/** A posted message, in its receiver's queue. */
final class PostedMessage extends Message {
  final TMessage message;

  PostedMessage(TMessage message) {
    this.message = message;
  }

  static TMessage of(Message posted) {
    return ((PostedMessage) posted).message;
  }

  @Override
  protected @Nullable Object receiver() {
    return message.hwnd;
  }

  /**
   * As in the VCL, a message to the thread itself goes nowhere but to {@code
   * Application.OnMessage}.
   */
  @Override
  public void run() {
    Predicate<TMessage> hook = MessageHook.handler;
    if (hook == null || !MainThread.get().isCurrent() || !hook.test(message)) {
      message.dispatch();
    }
  }
}
