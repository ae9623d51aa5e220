package org.tthread.windows;

import com.google.common.primitives.Longs;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.calls.MessageQueue;
import org.tthread.internal.support.Timeouts;

/** Win32's rules for a timer's id and period. */
final class Timers {
  private static final long SHORTEST_MS = 10;
  private static final long LONGEST_MS = 0x7FFF_FFFF;

  /** The ids of timers without a receiver, which the caller does not choose. */
  private static final AtomicLong LAST_ID = new AtomicLong(0x7FFF);

  private record Key(@Nullable HWND hwnd, long id) {}

  private Timers() {}

  static long set(@Nullable HWND hwnd, long id, long periodMs, @Nullable Consumer<TMessage> proc) {
    long period =
        Longs.constrainToRange(
            Timeouts.toNanos(periodMs),
            TimeUnit.MILLISECONDS.toNanos(SHORTEST_MS),
            TimeUnit.MILLISECONDS.toNanos(LONGEST_MS));
    if (!mayUse(hwnd)) {
      return 0;
    }
    MessageQueue messageQueue = CallSingletons.MESSAGE_QUEUES.current();
    long given =
        hwnd != null || messageQueue.killTimer(new Key(null, id)) ? id : LAST_ID.incrementAndGet();
    CallSingletons.MESSAGE_SENDER.setTimer(
        messageQueue,
        new Key(hwnd, given),
        period,
        () -> {
          TMessage tick = new TMessage(hwnd, Messages.WM_TIMER, given, 0, null);
          tick.timerProc = proc;
          return new PostedMessage(tick);
        });
    return given == 0 ? 1 : given;
  }

  static boolean kill(@Nullable HWND hwnd, long id) {
    return mayUse(hwnd)
        && (CallSingletons.MESSAGE_QUEUES.current().killTimer(new Key(hwnd, id))
            || LastError.fail(Windows.ERROR_INVALID_PARAMETER, false));
  }

  private static boolean mayUse(@Nullable HWND hwnd) {
    if (hwnd != null && !hwnd.isValid()) {
      return LastError.fail(Windows.ERROR_INVALID_HANDLE, false);
    }
    return hwnd == null
        || hwnd.messageQueue.isOwner()
        || LastError.fail(Windows.ERROR_ACCESS_DENIED, false);
  }
}
