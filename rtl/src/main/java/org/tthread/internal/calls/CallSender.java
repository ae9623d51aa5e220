package org.tthread.internal.calls;

import static java.util.Objects.requireNonNull;
import static org.tthread.internal.support.Timeouts.FOREVER;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.locks.LockUsage;
import org.tthread.internal.support.CoarseClock;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.SpinPolicy;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;

/** The worker's half of the protocol. {@link #send} is the whole of it. */
public final class CallSender {
  /** Synchronized calls closer together than this are a stream: a few sleeps and wake-ups. */
  private static final long STREAM_NANOS = 250_000;

  /** Behind more calls than this, the answer cannot come while the caller spins. */
  private static final int STREAM_BACKLOG = 128;

  /** The most often that senders ask whether the main thread is inside {@code System.exit}. */
  private static final long EXIT_CHECK_NANOS = 100_000;

  /** A field is made with its class; a literal at its first use, which a full heap would fail. */
  static final String WAKE_FAILED =
      "Waking the main thread failed, but it had taken the call already";

  private final MainQueue queue;
  private final LoopWaker waker;
  private final SpinPolicy spinPolicy = new SpinPolicy();

  // Guarded by ThreadLock.
  private final CoarseClock clock = new CoarseClock();
  private long lastSynchronize = Parker.nanoTime() - STREAM_NANOS;

  /** Racy on purpose: a check too many does no harm. */
  private long lastExitCheck = Parker.nanoTime() - EXIT_CHECK_NANOS;

  CallSender(MainQueue queue, LoopWaker waker) {
    this.queue = queue;
    this.waker = waker;
  }

  /**
   * Leave before you wait. The main thread needs ThreadLock to take the call, so a wait inside it
   * would never end. The hook is foreign code, so it is called outside too.
   *
   * @return false if the timeout came before the call had started
   */
  private boolean send(@Nullable Object tag, Runnable call, long nanos, boolean needsRoom) {
    long start = nanos == FOREVER ? 0 : Parker.nanoTime();
    long now;
    long number;
    boolean pause;
    queue.ThreadLock.enter();
    try {
      MainThread.get().checkAlive();
      if (needsRoom && !queue.backlog.awaitRoom(call, nanos)) {
        return false;
      }
      now = readClock(call);
      number = queue.add(call, tag, now); // Joins SyncList, and sets SyncEvent.
      pause = queue.backlog.shouldPause(number, now);
    } finally {
      queue.ThreadLock.leave();
    }
    try {
      wakeMainThread(tag, call, number, now);
    } catch (Throwable e) {
      // Taken back, so an exception means not run. Done in this frame, which had the stack for it.
      queue.ThreadLock.enter();
      try {
        if (queue.withdraw(number)) {
          throw e;
        }
      } finally {
        queue.ThreadLock.leave();
      }
      Log.error(WAKE_FAILED, e);
    }
    if (pause && !MainThread.get().isCurrent()) {
      Parker.nap(BacklogLimit.PAUSE_NANOS);
    }
    return !(call instanceof SyncCall sync)
        || await(sync, number, Timeouts.remaining(nanos, start));
  }

  /** Runs the action on the main thread. Returns false if it timed out and will never run. */
  public boolean synchronize(@Nullable Object tag, Runnable action, long nanos) {
    return synchronize(tag, action, nanos, true);
  }

  /**
   * {@code needsRoom} is false for the one call that ends a thread, which passes a full backlog.
   */
  public boolean synchronize(@Nullable Object tag, Runnable action, long nanos, boolean needsRoom) {
    requireNonNull(action, "call");
    if (MainThread.get().isCurrent()) {
      action.run();
      return true;
    }
    if (Settings.checking && nanos == FOREVER) {
      LockUsage.synchronizing();
    }
    return nanos > 0 && send(tag, new SyncCall(action), nanos, needsRoom);
  }

  public void queue(@Nullable Object tag, Runnable action) {
    requireNonNull(action, "call");
    if (MainThread.get().isCurrent()) {
      action.run();
    } else {
      send(tag, action, FOREVER, true);
    }
  }

  public void forceQueue(@Nullable Object tag, Runnable action) {
    send(tag, requireNonNull(action, "call"), FOREVER, true);
  }

  public void queueLatest(@Nullable Object tag, Object key, Runnable action) {
    forceQueue(
        tag, new LatestCall(tag, requireNonNull(key, "key"), requireNonNull(action, "call")));
  }

  public void queueAfterDelay(@Nullable Object tag, Runnable action, long delayNanos) {
    if (delayNanos == 0) {
      forceQueue(tag, action);
      return;
    }
    requireNonNull(action, "call");
    try (var held = queue.ThreadLock.guard()) {
      MainThread.get().checkAlive();
      queue.backlog.checkRoom(queue.delayed.size(), "a delayed call does not wait for room");
      queue.delayed.add(tag, action, delayNanos, this::sendDelayed);
    }
  }

  private void sendDelayed(DelayedCalls.Call call) {
    try (var held = queue.ThreadLock.guard()) {
      if (!queue.delayed.contains(call)) {
        return;
      }
      queue.add(call.action, call.tag, Parker.nanoTime());
      queue.delayed.remove(call);
    }
    queue.callWakeHook(call.tag);
    waker.wakeIfLost(Parker.nanoTime());
  }

  public void setHook(@Nullable Consumer<@Nullable Object> hook) {
    queue.setWakeHook(hook);
    if (hook == waker && queue.SyncEvent.isSet()) {
      waker.accept(null);
    }
  }

  private long readClock(Runnable call) {
    if (!(call instanceof SyncCall sync)) {
      return queue.SyncList.size() == 0 ? clock.readExactly() : clock.read();
    }
    long now = Parker.nanoTime();
    sync.inStream = now - lastSynchronize < STREAM_NANOS && queue.SyncList.size() < STREAM_BACKLOG;
    lastSynchronize = now;
    return now;
  }

  private void wakeMainThread(@Nullable Object tag, Runnable call, long number, long now) {
    if (number != MainQueue.MERGED) {
      // A caller that waits finds out while it does.
      if (!(call instanceof SyncCall) && now - lastExitCheck >= EXIT_CHECK_NANOS) {
        lastExitCheck = now;
        if (MainThread.get().isExiting()) {
          throw MainThread.get().gone();
        }
      }
      queue.callWakeHook(tag);
    }
    waker.wakeIfLost(now);
  }

  /** Waits for the call and rethrows its exception. Returns false if it timed out unstarted. */
  private boolean await(SyncCall call, long number, long nanos) {
    try {
      if (call.inStream) {
        spinPolicy.spinUntil(call, nanos);
      }
    } catch (VirtualMachineError e) {
      // The call is on the list, so the caller may not leave without withdrawing it.
    }
    // A call that has started may be using the caller's data: it is seen through to its end.
    for (long limit = nanos; !call.done.isSet(); limit = FOREVER) {
      try (Wait wait =
          new Wait(new SyncCallBlocker(queue, waker, call, limit), limit).breakable(true)) {
        if (call.done.await(wait) == WaitObject.TIMEOUT && withdraw(number)) {
          return false;
        }
      } catch (RuntimeException | Error e) {
        if (withdraw(number) || MainThread.get().isExiting()) {
          throw e;
        }
        Parker.nap();
      }
    }
    call.rethrow();
    return true;
  }

  private boolean withdraw(long number) {
    queue.ThreadLock.enter();
    try {
      return queue.withdraw(number);
    } finally {
      queue.ThreadLock.leave();
    }
  }
}
