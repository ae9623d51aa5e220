package org.tthread.windows;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.tthread.classes.Classes;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.Handles;
import org.tthread.internal.waiting.WaitGroup;
import org.tthread.internal.waiting.WaitObject;

/**
 * How a thread waits for its messages and takes them, and how the toolkit's loop does it unasked.
 */
final class MessageLoop {
  /**
   * Whether the toolkit's loop has a {@link #pump} coming. Cleared before that looks at the queue.
   */
  private static final AtomicBoolean SCHEDULED = new AtomicBoolean();

  private MessageLoop() {}

  static void schedule(MessageQueue queue) {
    if (!SCHEDULED.get() && SCHEDULED.compareAndSet(false, true)) {
      try {
        MainThread.loop().post(() -> pump(queue));
      } catch (RuntimeException | Error e) {
        SCHEDULED.set(false);
        throw e;
      }
    }
  }

  /** Handles what has come by now. As in the VCL, a message to the thread itself goes nowhere. */
  private static void pump(MessageQueue queue) {
    SCHEDULED.set(false);
    if (queue.size() > 1) {
      schedule(queue); // A handler may open a modal dialog, whose loop must handle the rest.
    }
    queue.serveSent();
    for (int left = queue.size(); left > 0; left--) {
      TMessage message = queue.next(any -> true, true, false);
      if (message == null) {
        return;
      }
      if (message.hwnd != null) {
        message.hwnd.handleAndReport(message);
      }
      queue.serveSent();
    }
  }

  /** Handles sent messages and calls, and then looks for a posted message that matches. */
  static boolean peek(TMessage into, Predicate<TMessage> filter, boolean remove) {
    MessageQueue queue = MessageQueue.current();
    queue.serveSent();
    if (remove && Classes.isMainThread()) {
      Classes.checkSynchronize();
    }
    TMessage message = queue.next(filter, remove, true);
    if (message != null) {
      into.copyFrom(message);
    }
    return message != null;
  }

  /** Waits for objects or input, and returns the outcome. */
  static int await(List<WaitObject> objects, boolean all, long nanos, int wakeMask) {
    List<WaitObject> group = new ArrayList<>(objects);
    group.add(MessageQueue.current().input(wakeMask));
    WaitObject calls = Handles.objectOf(Classes.SyncEvent);
    if (!all
        && (wakeMask & Messages.QS_POSTMESSAGE) != 0
        && Classes.isMainThread()
        && !group.contains(calls)) {
      group.add(calls);
    }
    int outcome = new WaitGroup(group, all).await(nanos);
    return outcome == objects.size() + 1 ? objects.size() : outcome;
  }
}
