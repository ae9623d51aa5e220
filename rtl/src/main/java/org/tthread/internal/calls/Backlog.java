package org.tthread.internal.calls;

import static org.tthread.internal.calls.Calls.SyncList;
import static org.tthread.internal.calls.Calls.ThreadLock;

import java.util.concurrent.TimeUnit;
import org.tthread.classes.EThread;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Wait;

/** The limit on SyncList, and the senders that wait for room. Guarded by ThreadLock. */
public final class Backlog {
  /** A main thread that has started no call for this long is not making progress. */
  private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(3);

  /** How often a waiting sender looks for itself, for room that came slowly or by removal. */
  private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  /**
   * Senders are woken when there is this much room for each, so that waking costs little a call.
   */
  private static final int BATCH = 1024;

  /** A backlog that takes a millisecond or more to serve, so a pause leaves the server no idler. */
  private static final int PACING_SIZE = 65_536;

  /** A main thread that took a call this recently is serving, though perhaps waiting for a core. */
  private static final long SERVING_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private static final EventObject ROOM = new EventObject(true, false);

  private static volatile int limit = 1_000_000;

  /** Each waiting sender has a place kept for it, so newcomers cannot starve it. */
  private static int waiting;

  private static long takenAtLastLook;
  private static long progressSeenAt = Parker.nanoTime();

  private Backlog() {}

  public static int limit() {
    return limit;
  }

  public static void setLimit(int calls) {
    limit = calls;
  }

  static boolean isFull() {
    return SyncList.size() + waiting >= limit;
  }

  /**
   * Whether the sender of this call should pause, to let a main thread that is busy serving catch
   * up. A backlog at the limit costs the collector pauses of 20 ms and more, which the user would
   * feel; a stalled main thread gains nothing by a pause, and causes none.
   */
  static boolean shouldPace(long number, long now) {
    if (number % BATCH != 0 || SyncList.size() < PACING_SIZE) {
      return false;
    }
    if (SyncList.taken() != takenAtLastLook) {
      takenAtLastLook = SyncList.taken();
      progressSeenAt = now;
    }
    return now - progressSeenAt < SERVING_NANOS;
  }

  /** Notes that the main thread has taken a call. */
  static void callTaken() {
    if (waiting > 0
        && !ROOM.isSet()
        && SyncList.size() <= Math.max(limit / 2, limit - (long) waiting * BATCH)) {
      ROOM.set();
    }
  }

  /** Waits, outside ThreadLock, until there is room. Returns false if the timeout came first. */
  static boolean awaitRoom(long nanos) {
    if (MainThread.get().isCurrent()) {
      if (SyncList.size() < limit) {
        return true;
      }
      throw full(SyncList.size(), "the main thread cannot wait for itself");
    }
    long start = Parker.nanoTime();
    long lastProgress = start;
    waiting++;
    try {
      while (true) {
        long taken = SyncList.taken();
        sleepOutside(Math.min(Timeouts.remaining(nanos, start), LOOK_NANOS));
        CallSender.checkMainThread();
        if (SyncList.size() < limit) {
          return true;
        }
        if (Timeouts.remaining(nanos, start) == 0) {
          return false;
        }
        if (SyncList.taken() != taken) {
          lastProgress = Parker.nanoTime();
        } else if (Parker.nanoTime() - lastProgress >= STALL_NANOS) {
          throw full(SyncList.size(), "the main thread is not serving it");
        }
      }
    } finally {
      waiting--;
    }
  }

  private static void sleepOutside(long nanos) {
    if (SyncList.size() > 0) {
      ROOM.reset();
    }
    ThreadLock.leave();
    try (Wait wait = new Wait(ROOM, nanos)) {
      ROOM.await(wait);
    } finally {
      ThreadLock.enter();
    }
  }

  static EThread full(int calls, String reason) {
    return new EThread(
        "The backlog of calls for the main thread is full (%d calls, limit %d), and %s"
            .formatted(calls, limit, reason));
  }
}
