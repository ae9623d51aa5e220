package org.tthread.windows;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.calls.Letter;
import org.tthread.internal.threads.MainThread;

/** A posted message, in its receiver's mailbox. */
final class PostedMessage extends Letter {
  final TMessage message;

  PostedMessage(TMessage message) {
    this.message = message;
  }

  static TMessage of(Letter letter) {
    return ((PostedMessage) letter).message;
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
    Predicate<Object> hook = interceptor;
    if (hook == null || !MainThread.get().isCurrent() || !hook.test(message)) {
      message.dispatch();
    }
  }
}
