package org.tthread.classes;

import static org.tthread.classes.Classes.SyncList;
import static org.tthread.classes.Classes.ThreadLock;

import java.util.concurrent.TimeUnit;
import org.tthread.internal.EventObject;
import org.tthread.internal.Parker;
import org.tthread.internal.Timeouts;
import org.tthread.internal.Wait;

/** The limit on SyncList, and the senders that wait for room. Guarded by ThreadLock. */
final class Backlog {
  /** A main thread that has started no call for this long is not making progress. */
  private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(3);

  /** How often a waiting sender looks for itself, for room that came slowly or by removal. */
  private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  /** Senders are woken for this much room, not for each call, so that waking costs little. */
  private static final int BATCH = 1024;

  private static final EventObject ROOM = new EventObject(true, false);

  private static volatile int limit = 1_000_000;

  /** Each waiting sender has a place kept for it, so newcomers cannot starve it. */
  private static int waiting;

  private Backlog() {}

  static int limit() {
    return limit;
  }

  static void setLimit(int calls) {
    limit = calls;
  }

  static boolean isFull() {
    return SyncList.size() + waiting >= limit;
  }

  /** Notes that the main thread has taken a call. */
  static void callTaken() {
    if (waiting > 0
        && !ROOM.isSet()
        && SyncList.size() <= Math.max(limit / 2, limit - waiting - BATCH)) {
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
