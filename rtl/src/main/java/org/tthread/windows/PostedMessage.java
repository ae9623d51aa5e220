package org.tthread.windows;

import org.tthread.internal.calls.Letter;

/** A posted message, in its receiver's mailbox. */
final class PostedMessage extends Letter {
  final TMessage message;

  PostedMessage(TMessage message) {
    this.message = message;
  }

  static TMessage of(Letter letter) {
    return ((PostedMessage) letter).message;
  }

  /** As in the VCL, a message to the thread itself goes nowhere. */
  @Override
  public void run() {
    if (message.hwnd != null) {
      message.hwnd.handle(message);
    }
  }
}
