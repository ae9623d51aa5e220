package org.tthread.internal.calls;

import java.util.concurrent.TimeUnit;
import org.tthread.classes.EThread;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.kernel.CriticalSection;

/** The limit on SyncList, and the senders that wait for room. Guarded by ThreadLock. */
public final class BacklogLimit {
  /** A main thread that has started no call for this long is not making progress. */
  private static final long NO_PROGRESS_NANOS = TimeUnit.SECONDS.toNanos(3);

  /** How often a waiting sender looks for itself, for room that came slowly or by removal. */
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  /**
   * Senders are woken when there is this much room for each, so that waking costs little a call.
   */
  private static final int BATCH = 1024;

  /** A backlog that takes about as long to run as a pause lasts, so that leaves no thread idle. */
  private static final int PAUSE_SIZE = 8192;

  /** With 1024 calls between pauses, a flood kept input waiting twice as long. */
  private static final int CALLS_PER_PAUSE = 64;

  static final long PAUSE_NANOS = 400_000;

  /**
   * A main thread that took a call this recently is running calls, though perhaps waiting for a
   * core.
   */
  private static final long RUNNING_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  /** A sender that has met no other for several time slices is alone. */
  private static final long ALONE_NANOS = TimeUnit.MILLISECONDS.toNanos(40);

  private final CriticalSection lock;
  private final CallList calls;
  private final EventObject room = new EventObject(true, false);

  private volatile int limit = 1_000_000;

  /** Each waiting sender has a place kept for it, so newcomers cannot starve it. */
  private int waiting;

  private int lastSender;
  private long sendersChangedAt;
  private long takenAtLastLook;
  private long progressSeenAt = Parker.nanoTime();

  BacklogLimit(CriticalSection lock, CallList calls) {
    this.lock = lock;
    this.calls = calls;
  }

  public int limit() {
    return limit;
  }

  public void setLimit(int value) {
    limit = value;
  }

  /** Throws, for this reason, if the pending calls and so many more have reached the limit. */
  void checkRoom(int more, String reason) {
    if (calls.size() + more >= limit) {
      throw full(calls.size() + more, reason);
    }
  }

  /**
   * Whether the sender of this call should pause, to let a main thread that is running calls catch
   * up. Senders that run flat out keep it from its core, and a long backlog costs the collector
   * pauses. The user would feel both; a stalled main thread gains nothing by a pause, and causes
   * none.
   */
  boolean shouldPause(long number, long now) {
    if (number % CALLS_PER_PAUSE != 0 || calls.size() < PAUSE_SIZE) {
      return false;
    }
    int sender = System.identityHashCode(Thread.currentThread());
    if (sender != lastSender) {
      lastSender = sender;
      sendersChangedAt = now;
    }
    // One sender leaves the main thread a core, and pausing it this often would halve its speed.
    if (now - sendersChangedAt >= ALONE_NANOS
        && (calls.size() < 8 * PAUSE_SIZE || number % BATCH != 0)) {
      return false;
    }
    if (calls.taken() != takenAtLastLook) {
      takenAtLastLook = calls.taken();
      progressSeenAt = now;
    }
    return now - progressSeenAt < RUNNING_NANOS;
  }

  /** Notes that the main thread has taken a call. */
  void callTaken() {
    if (waiting > 0
        && !room.isSet()
        && calls.size() <= Math.max(limit / 2, limit - (long) waiting * BATCH)) {
      room.set();
    }
  }

  /** Waits, outside ThreadLock, until there is room. Returns false if the timeout came first. */
  boolean awaitRoom(Runnable call, long nanos) {
    return calls.size() + waiting < limit || calls.wouldMerge(call) || awaitRoomSlowly(nanos);
  }

  private boolean awaitRoomSlowly(long nanos) {
    if (MainThread.get().isCurrent()) {
      checkRoom(0, "the main thread cannot wait for itself");
      return true;
    }
    long start = Parker.nanoTime();
    long lastProgress = start;
    waiting++;
    try {
      while (true) {
        long taken = calls.taken();
        sleepOutside(Math.min(Timeouts.remaining(nanos, start), POLL_NANOS));
        MainThread.get().checkAlive();
        if (calls.size() < limit) {
          return true;
        }
        if (Timeouts.remaining(nanos, start) == 0) {
          return false;
        }
        if (calls.taken() != taken) {
          lastProgress = Parker.nanoTime();
        } else if (Parker.nanoTime() - lastProgress >= NO_PROGRESS_NANOS) {
          throw full(calls.size(), "the main thread is running none of them");
        }
      }
    } finally {
      waiting--;
    }
  }

  private void sleepOutside(long nanos) {
    if (calls.size() > 0) {
      room.reset();
    }
    lock.leave();
    try {
      room.await(nanos);
    } finally {
      lock.enter();
    }
  }

  private EThread full(int count, String reason) {
    return new EThread(
        "The backlog of calls for the main thread is full (%d calls, limit %d), and %s"
            .formatted(count, limit, reason));
  }
}
