package org.tthread.windows;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.tthread.internal.calls.Letter;
import org.tthread.internal.calls.Mailbox;
import org.tthread.internal.calls.Mailboxes;
import org.tthread.internal.waiting.WaitGroup;
import org.tthread.internal.waiting.WaitObject;

/** How a thread waits for its messages and takes them. */
final class MessageLoop {
  private MessageLoop() {}

  /** Handles sent messages and calls, and then looks for a posted message that matches. */
  static boolean peek(TMessage into, Predicate<TMessage> filter, boolean remove) {
    Letter letter =
        Mailboxes.current()
            .next(
                posted -> isLive(PostedMessage.of(posted)) && filter.test(PostedMessage.of(posted)),
                remove);
    if (letter != null) {
      into.copyFrom(PostedMessage.of(letter));
    }
    return letter != null;
  }

  private static boolean isLive(TMessage message) {
    return message.hwnd == null || message.hwnd.isValid();
  }

  /** Waits for objects or input, and returns the outcome. */
  static int await(List<WaitObject> objects, boolean all, long nanos, int wakeMask) {
    int mask = (wakeMask & Messages.QS_SENDMESSAGE) != 0 ? Mailbox.SENT : 0;
    if ((wakeMask & Messages.QS_POSTMESSAGE) != 0) {
      mask |= all ? Mailbox.POSTED : Mailbox.POSTED | Mailbox.CALL;
    }
    List<WaitObject> group = new ArrayList<>(objects);
    group.add(Mailboxes.current().input(mask));
    return new WaitGroup(group, all).await(nanos);
  }
}
