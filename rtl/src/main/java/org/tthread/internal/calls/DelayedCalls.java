package org.tthread.internal.calls;

import static java.util.Objects.requireNonNull;
import static org.tthread.internal.calls.Calls.SyncList;
import static org.tthread.internal.calls.Calls.ThreadLock;

import com.google.common.math.LongMath;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Daemons;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Wait;

/**
 * Calls that join SyncList later. A daemon thread moves them there, and lives only while there are
 * any. Guarded by ThreadLock, so a call is always in one of the two places for a removal to find.
 */
public final class DelayedCalls {
  /** A call that is due {@code dueAt} nanoseconds after {@link #EPOCH}. */
  private record Delayed(long dueAt, long serial, @Nullable Object tag, Runnable call)
      implements Comparable<Delayed> {
    @Override
    public int compareTo(Delayed other) {
      return dueAt != other.dueAt
          ? Long.compare(dueAt, other.dueAt)
          : Long.compare(serial, other.serial);
    }

    // By the serial alone, so that no method of the user's objects runs under ThreadLock.

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Delayed that && serial == that.serial;
    }

    @Override
    public int hashCode() {
      return Long.hashCode(serial);
    }
  }

  private static final long EPOCH = Parker.nanoTime();
  private static final NavigableSet<Delayed> CALLS = new TreeSet<>();
  private static final IdentityIndex<Delayed> BY_TAG = new IdentityIndex<>();
  private static final IdentityIndex<Delayed> BY_CALL = new IdentityIndex<>();
  private static final EventObject CHANGED = new EventObject(false, false);

  private static long nextSerial;
  private static boolean timerRunning;

  private DelayedCalls() {}

  public static void add(@Nullable Object tag, Runnable call, long delayNanos) {
    if (delayNanos == 0) {
      CallSender.forceQueue(tag, call);
      return;
    }
    requireNonNull(call, "call");
    try (var held = ThreadLock.guard()) {
      CallSender.checkMainThread();
      int calls = CALLS.size() + SyncList.size();
      if (calls >= Backlog.limit()) {
        throw Backlog.full(calls, "a delayed call does not wait for room");
      }
      if (!timerRunning) {
        Daemons.start("TThread delayed calls", DelayedCalls::runTimer);
        timerRunning = true;
      }
      Delayed delayed =
          new Delayed(LongMath.saturatedAdd(now(), delayNanos), nextSerial++, tag, call);
      // The indexes first: if memory runs out, an entry too many there does no harm.
      BY_TAG.add(tag, delayed);
      BY_CALL.add(call, delayed);
      CALLS.add(delayed);
      if (CALLS.first().serial() == delayed.serial()) {
        CHANGED.set();
      }
    }
  }

  static void removeTagged(Object tag) {
    if (!CALLS.isEmpty()) {
      removeAll(BY_TAG.get(tag));
    }
  }

  static void removeCallsOf(Runnable call) {
    removeAll(BY_CALL.get(call));
  }

  static void clear() {
    CALLS.clear();
    BY_TAG.clear();
    BY_CALL.clear();
    CHANGED.set();
  }

  private static void removeAll(List<Delayed> calls) {
    for (Delayed delayed : calls) {
      remove(delayed);
    }
    if (!calls.isEmpty()) {
      CHANGED.set();
    }
  }

  private static void remove(Delayed delayed) {
    CALLS.remove(delayed);
    BY_TAG.remove(delayed.tag(), delayed);
    BY_CALL.remove(delayed.call(), delayed);
  }

  private static long now() {
    return Parker.nanoTime() - EPOCH;
  }

  private static void runTimer() {
    while (true) {
      try {
        if (!handleFirst()) {
          return;
        }
      } catch (RuntimeException | Error e) {
        Log.error("Could not pass on a delayed call", e);
        Parker.nap();
      }
    }
  }

  /** Passes on the first call or sleeps until it is due. Returns false if there is none. */
  private static boolean handleFirst() {
    Delayed first;
    long remaining;
    try (var held = ThreadLock.guard()) {
      if (CALLS.isEmpty()) {
        timerRunning = false;
        return false;
      }
      first = CALLS.first();
      remaining = first.dueAt() - now();
      if (remaining <= 0) {
        SyncList.add(first.call(), first.tag(), Parker.nanoTime());
        remove(first);
      }
    }
    if (remaining <= 0) {
      Calls.wakeMainThread(first.tag());
    } else {
      try (Wait wait = new Wait(CHANGED, remaining)) {
        CHANGED.await(wait);
      }
    }
    return true;
  }
}
