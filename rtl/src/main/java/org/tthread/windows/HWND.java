package org.tthread.windows;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.calls.MessageQueue;
import org.tthread.internal.support.Names;

/**
 * A receiver of messages, from {@link Messages#allocateHWnd} or for a form. Delphi: {@code HWND}.
 */
public final class HWND {
  /** A filter, and no receiver. */
  static final HWND THREAD_ONLY = new HWND(CallSingletons.QUEUE.loopMessages, null);

  final MessageQueue messageQueue;

  /** Null once deallocated. */
  private volatile @Nullable Consumer<TMessage> handler;

  HWND(MessageQueue messageQueue, @Nullable Consumer<TMessage> handler) {
    this.messageQueue = messageQueue;
    this.handler = handler;
  }

  boolean isValid() {
    return handler != null && !messageQueue.hasEnded();
  }

  void invalidate() {
    handler = null;
  }

  /** Runs the handler, on the receiver's thread, and returns its answer. */
  long handle(TMessage message) {
    Consumer<TMessage> current = handler;
    if (current == null) {
      return LastError.fail(Windows.ERROR_INVALID_WINDOW_HANDLE, 0L);
    }
    message.result = 0;
    current.accept(message);
    return message.result;
  }

  @Override
  public String toString() {
    return Names.of("HWND", null, this);
  }
}
