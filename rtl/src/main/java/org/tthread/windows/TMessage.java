package org.tthread.windows;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A message. Like the Pascal record, it has plain fields and belongs to one thread at a time.
 * Delphi: {@code TMessage}, {@code TMsg}.
 */
public final class TMessage {

  /** The receiver, or null for a message to the thread. Delphi: {@code hwnd}. */
  public @Nullable HWND hwnd;

  /** The number of the message. Delphi: {@code Msg}, {@code message}. */
  public int msg;

  /** The first argument. Delphi: {@code WParam}. */
  public long wParam;

  /** The second argument. Delphi: {@code LParam}. */
  public long lParam;

  /** The object that Delphi would pass as a pointer in an argument, or null. */
  public @Nullable Object object;

  /** What the handler answers. Delphi: {@code Result}. */
  public long result;

  /** What handles a tick in place of its receiver. */
  @Nullable Consumer<TMessage> timerProc;

  /**
   * Creates an empty message, for {@link Messages#getMessage} to fill. In Delphi a variable is one.
   */
  public TMessage() {}

  TMessage(@Nullable HWND hwnd, int msg, long wParam, long lParam, @Nullable Object object) {
    this.hwnd = hwnd;
    this.msg = msg;
    this.wParam = wParam;
    this.lParam = lParam;
    this.object = object;
  }

  /** Runs the handler, on the receiver's thread, and returns its answer. */
  long dispatch() {
    if (timerProc != null && msg == Messages.WM_TIMER) {
      timerProc.accept(this);
      return 0;
    }
    return hwnd == null ? 0 : hwnd.handle(this);
  }

  void copyFrom(TMessage other) {
    hwnd = other.hwnd;
    msg = other.msg;
    wParam = other.wParam;
    lParam = other.lParam;
    object = other.object;
    timerProc = other.timerProc;
    result = 0;
  }

  @Override
  public String toString() {
    return "message 0x%04X (%s, %s)".formatted(msg, wParam, lParam);
  }
}
