package org.tthread.windows;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.ExceptionHandler;
import org.tthread.internal.support.Names;
import org.tthread.sysutils.EAbort;

/**
 * A receiver of messages, from {@link Messages#allocateHWnd}. It is no window. Delphi: {@code
 * HWND}.
 */
public final class HWND {
  final MessageQueue queue;

  /** Null once deallocated. */
  private volatile @Nullable Consumer<TMessage> handler;

  HWND(MessageQueue queue, Consumer<TMessage> handler) {
    this.queue = queue;
    this.handler = handler;
  }

  boolean isValid() {
    return handler != null && !queue.hasEnded();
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

  /**
   * As {@link #handle}, where no caller is there to catch: an exception is reported, and answers 0.
   */
  long handleAndReport(TMessage message) {
    try {
      return handle(message);
    } catch (EAbort e) {
      return 0;
    } catch (Throwable e) {
      ExceptionHandler.handle(e);
      return 0;
    }
  }

  @Override
  public String toString() {
    return Names.of("HWND", null, this);
  }
}
