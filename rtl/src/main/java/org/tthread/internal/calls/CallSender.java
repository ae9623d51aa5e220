package org.tthread.internal.calls;

import static java.util.Objects.requireNonNull;
import static org.tthread.internal.calls.Calls.SyncList;
import static org.tthread.internal.calls.Calls.ThreadLock;
import static org.tthread.internal.support.Timeouts.FOREVER;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.locks.LockTrace;
import org.tthread.internal.support.CoarseClock;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.MainThread;

/** The worker's half of the protocol: it puts calls on SyncList. {@link CallServer} runs them. */
public final class CallSender {
  /*
   *   enter ThreadLock; add the call to SyncList, which sets SyncEvent; leave ThreadLock
   *   call WakeMainThread
   *   wait for the call's own event
   *
   * The main thread needs ThreadLock to take the call, so waiting inside it would never end. The
   * hook is called outside it as well: it is foreign code, which may block or start a toolkit.
   */

  /** Synchronized calls closer together than this are dense: a few sleeps and wake-ups. */
  private static final long DENSE_NANOS = 250_000;

  /** Behind more calls than this, the answer cannot come while the caller stays awake. */
  private static final int DENSE_BACKLOG = 128;

  /** The most often that senders ask whether the main thread is inside {@code System.exit}. */
  private static final long EXIT_CHECK_NANOS = 100_000;

  /** A field is made with its class; a literal at its first use, which a full heap would fail. */
  static final String WAKE_FAILED =
      "Waking the main thread failed, but it had taken the call already";

  // Guarded by ThreadLock.
  private static final CoarseClock CLOCK = new CoarseClock();
  private static long lastSynchronize = Parker.nanoTime() - DENSE_NANOS;
  private static long lastExitCheck = Parker.nanoTime() - EXIT_CHECK_NANOS;

  private CallSender() {}

  /** Runs the action on the main thread. Returns false if it timed out and will never run. */
  public static boolean synchronize(@Nullable Object tag, Runnable action, long nanos) {
    return synchronize(tag, action, nanos, true);
  }

  /** As {@code synchronize}, even with a full backlog: for the one call that ends a thread. */
  public static void synchronizeLastCall(Object tag, Runnable action) {
    synchronize(tag, action, FOREVER, false);
  }

  private static boolean synchronize(
      @Nullable Object tag, Runnable action, long nanos, boolean needsRoom) {
    requireNonNull(action, "call");
    if (MainThread.get().isCurrent()) {
      action.run();
      return true;
    }
    if (Settings.checking && nanos == FOREVER) {
      LockTrace.synchronizing();
    }
    long start = nanos == FOREVER ? 0 : Parker.nanoTime();
    SyncCall call = new SyncCall(action);
    return nanos > 0
        && send(tag, call, nanos, needsRoom)
        && call.await(Timeouts.remaining(nanos, start));
  }

  public static void queue(@Nullable Object tag, Runnable action) {
    requireNonNull(action, "call");
    if (MainThread.get().isCurrent()) {
      action.run();
    } else {
      send(tag, action, FOREVER, true);
    }
  }

  public static void forceQueue(@Nullable Object tag, Runnable action) {
    send(tag, requireNonNull(action, "call"), FOREVER, true);
  }

  public static void queueLatest(@Nullable Object tag, Object key, Runnable action) {
    forceQueue(
        tag, new LatestCall(tag, requireNonNull(key, "key"), requireNonNull(action, "call")));
  }

  public static void removeTagged(Object tag) {
    try (var held = ThreadLock.guard()) {
      SyncList.removeTagged(tag);
      DelayedCalls.removeTagged(tag);
    }
  }

  public static void removeCallsOf(Runnable action) {
    try (var held = ThreadLock.guard()) {
      SyncList.removeCallsOf(action);
      DelayedCalls.removeCallsOf(action);
    }
  }

  /** Adds a call and wakes the main thread. Returns false if it timed out waiting for room. */
  private static boolean send(@Nullable Object tag, Runnable call, long nanos, boolean needsRoom) {
    boolean replaced;
    long number;
    long now;
    boolean checkExit;
    boolean pace;
    ThreadLock.enter();
    try {
      checkMainThread();
      replaced = replaces(call);
      if (!replaced && needsRoom && Backlog.isFull()) {
        if (!Backlog.awaitRoom(nanos)) {
          return false;
        }
        replaced = replaces(call);
      }
      now =
          call instanceof SyncCall sync
              ? timeSynchronize(sync)
              : SyncList.size() == 0 ? CLOCK.readExactly() : CLOCK.read();
      number = SyncList.end();
      if (!replaced) {
        SyncList.add(call, tag, now);
      }
      pace = !replaced && Backlog.shouldPace(number, now);
      // A caller that waits finds out while it does.
      checkExit =
          !replaced && !(call instanceof SyncCall) && now - lastExitCheck >= EXIT_CHECK_NANOS;
      if (checkExit) {
        lastExitCheck = now;
      }
    } finally {
      ThreadLock.leave();
    }
    try {
      announce(tag, replaced, now, checkExit);
    } catch (Throwable e) {
      // Taken back, so an exception means not run. Done in this frame, which had the stack for it.
      ThreadLock.enter();
      try {
        if (!replaced && SyncList.withdraw(number)) {
          throw e;
        }
      } finally {
        ThreadLock.leave();
      }
      Log.error(WAKE_FAILED, e);
    }
    if (pace && !MainThread.get().isCurrent()) {
      Parker.nap();
    }
    return true;
  }

  private static boolean replaces(Runnable call) {
    return call instanceof LatestCall keyed && SyncList.replace(keyed);
  }

  private static long timeSynchronize(SyncCall call) {
    long now = Parker.nanoTime();
    call.dense = now - lastSynchronize < DENSE_NANOS && SyncList.size() < DENSE_BACKLOG;
    lastSynchronize = now;
    return now;
  }

  private static void announce(
      @Nullable Object tag, boolean replaced, long now, boolean checkExit) {
    if (checkExit && MainThread.get().isExiting()) {
      throw MainThread.get().gone();
    }
    if (!replaced) {
      Calls.wakeMainThread(tag);
    }
    LoopWaker.wakeIfLost(now);
  }

  static void checkMainThread() {
    MainThread main = MainThread.get();
    if (main.hasEnded()) {
      throw main.gone();
    }
  }
}
