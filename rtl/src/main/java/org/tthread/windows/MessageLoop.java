package org.tthread.windows;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.calls.Message;
import org.tthread.internal.calls.MessageFilter;
import org.tthread.internal.calls.MessageQueue;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.SwingLoopQueries;
import org.tthread.internal.waiting.MultipleWait;
import org.tthread.internal.waiting.WaitObject;

/** How a thread waits for its messages and takes them, and what Win32's flags mean for that. */
final class MessageLoop {
  private static final int KNOWN_KINDS = 0x1DFF;
  private static final int KEYS = 0x0001 | 0x0080;
  private static final int POINTER = 0x0002 | 0x0004 | 0x0800 | 0x1000;

  private MessageLoop() {}

  /** Handles sent messages and calls, and then looks for a message that matches. */
  static boolean peek(TMessage into, @Nullable HWND hwnd, int min, int max, int flags) {
    int wanted = flags >>> 16 == 0 ? Messages.QS_ALLINPUT : flags >>> 16;
    checkArgument(
        (flags & 0xFFFF & ~(Messages.PM_REMOVE | Messages.PM_NOYIELD)) == 0
            && (wanted & ~KNOWN_KINDS) == 0,
        "Unknown flags for peekMessage: 0x%s",
        Integer.toHexString(flags));
    int kinds = kindsOf(wanted) & (MessageQueue.POSTED | MessageQueue.TICK);
    if (min == 0 && max == 0 && (kinds & MessageQueue.POSTED) != 0) {
      kinds |= MessageQueue.ANY_POSTED;
    }
    MessageFilter filter =
        new MessageFilter(
            (kinds & MessageQueue.POSTED) != 0 ? kinds | MessageQueue.QUIT : kinds,
            each -> matches(PostedMessage.of(each), hwnd, min, max),
            (flags & Messages.PM_REMOVE) != 0);
    Message found =
        CallSingletons.RUNNER.nextMessage(CallSingletons.MESSAGE_QUEUES.current(), filter);
    if (found != null) {
      into.copyFrom(PostedMessage.of(found));
    }
    if (EventLoopThread.loop() instanceof SwingLoopQueries swing && swing.isLoopThread()) {
      swing.overlookPendingEvents(); // A loop that only peeks cannot get rid of them.
    }
    return found != null;
  }

  private static boolean matches(TMessage message, @Nullable HWND hwnd, int min, int max) {
    boolean forIt = hwnd == null || message.hwnd == (hwnd == HWND.THREAD_ONLY ? null : hwnd);
    boolean inRange =
        Integer.compareUnsigned(message.msg, min) >= 0
            && Integer.compareUnsigned(message.msg, max) <= 0;
    return forIt
        && (message.hwnd == null || message.hwnd.isValid())
        && ((min == 0 && max == 0) || message.msg == Messages.WM_QUIT || inRange);
  }

  /** Waits for a message that {@link #peek} may find. */
  static void awaitMessage() {
    new MultipleWait(
            List.of(
                CallSingletons.MESSAGE_QUEUES
                    .current()
                    .input(kindsOf(Messages.QS_ALLINPUT) | MessageQueue.CALL)),
            false)
        .await(Timeouts.FOREVER);
  }

  /** Waits for objects or input, and returns the outcome. */
  static int await(List<WaitObject> objects, boolean all, long nanos, int wakeMask) {
    checkArgument(
        (wakeMask & ~KNOWN_KINDS) == 0,
        "Unknown flags in a wake mask: 0x%s",
        Integer.toHexString(wakeMask));
    MessageQueue messageQueue = CallSingletons.MESSAGE_QUEUES.current();
    int kinds = kindsOf(wakeMask);
    boolean forCalls = !all && (kinds & (MessageQueue.POSTED | MessageQueue.ANY_POSTED)) != 0;
    List<WaitObject> group = new ArrayList<>(objects);
    group.add(
        messageQueue.input(
            kinds | MessageQueue.TOOLKIT_EVENT | (forCalls ? MessageQueue.CALL : 0)));
    Set<SwingLoopQueries.Input> events = eventsOf(wakeMask);
    Runnable poll = null;
    if (!events.isEmpty()
        && EventLoopThread.loop() instanceof SwingLoopQueries swing
        && swing.isLoopThread()) {
      // AWT tells nobody of a new event.
      poll =
          () -> {
            if (swing.hasNewEvent(events)) {
              messageQueue.markToolkitEvent();
            }
          };
    }
    return new MultipleWait(group, all).await(nanos, poll);
  }

  private static int kindsOf(int mask) {
    return ((mask & Messages.QS_POSTMESSAGE) != 0 ? MessageQueue.POSTED : 0)
        | ((mask & Messages.QS_ALLPOSTMESSAGE) != 0 ? MessageQueue.ANY_POSTED : 0)
        | ((mask & Messages.QS_TIMER) != 0 ? MessageQueue.TICK : 0)
        | ((mask & Messages.QS_SENDMESSAGE) != 0 ? MessageQueue.SENT : 0);
  }

  /** Swing paints, and runs its timers, through the same events as {@code invokeLater}. */
  private static Set<SwingLoopQueries.Input> eventsOf(int mask) {
    Set<SwingLoopQueries.Input> events = EnumSet.noneOf(SwingLoopQueries.Input.class);
    if ((mask & KEYS) != 0) {
      events.add(SwingLoopQueries.Input.KEYS);
    }
    if ((mask & POINTER) != 0) {
      events.add(SwingLoopQueries.Input.POINTER);
    }
    if ((mask
            & (Messages.QS_PAINT
                | Messages.QS_TIMER
                | Messages.QS_POSTMESSAGE
                | Messages.QS_ALLPOSTMESSAGE))
        != 0) {
      events.add(SwingLoopQueries.Input.OTHER);
    }
    return events;
  }
}
