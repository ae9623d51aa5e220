package org.tthread.windows;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.calls.Mailbox;
import org.tthread.internal.calls.Mailboxes;
import org.tthread.internal.support.Names;

/**
 * A receiver of messages, from {@link Messages#allocateHWnd} or for a form. Delphi: {@code HWND}.
 */
public final class HWND {
  /** A filter, and no receiver. */
  static final HWND THREAD_ONLY = new HWND(Mailboxes.ofLoop(), null);

  final Mailbox mailbox;

  /** Null once deallocated. */
  private volatile @Nullable Consumer<TMessage> handler;

  HWND(Mailbox mailbox, @Nullable Consumer<TMessage> handler) {
    this.mailbox = mailbox;
    this.handler = handler;
  }

  boolean isValid() {
    return handler != null && !mailbox.hasEnded();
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
