package org.tthread.internal.calls;

import static java.util.Objects.requireNonNull;
import static org.tthread.internal.calls.Calls.SyncList;
import static org.tthread.internal.calls.Calls.ThreadLock;

import com.google.common.math.LongMath;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;

/**
 * Calls that join SyncList later. Guarded by ThreadLock, so a call is always in one of the two
 * places for a removal to find.
 */
public final class DelayedCalls {
  private static final Set<Delayed> CALLS = new LinkedHashSet<>();
  private static final IdentityIndex<Delayed> BY_TAG = new IdentityIndex<>();
  private static final IdentityIndex<Delayed> BY_CALL = new IdentityIndex<>();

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
      Delayed delayed = new Delayed(tag, call);
      try {
        CALLS.add(delayed);
        BY_TAG.add(tag, delayed);
        BY_CALL.add(call, delayed);
        delayed.setFor(LongMath.saturatedAdd(Alarm.now(), delayNanos));
      } catch (OutOfMemoryError e) {
        delayed.remove();
        throw e;
      }
    }
  }

  static void removeTagged(Object tag) {
    if (!CALLS.isEmpty()) {
      BY_TAG.get(tag).forEach(Delayed::remove);
    }
  }

  static void removeCallsOf(Runnable call) {
    BY_CALL.get(call).forEach(Delayed::remove);
  }

  static void clear() {
    while (!CALLS.isEmpty()) {
      CALLS.iterator().next().remove();
    }
  }

  private static final class Delayed extends Alarm {
    private final @Nullable Object tag;
    private final Runnable call;

    Delayed(@Nullable Object tag, Runnable call) {
      this.tag = tag;
      this.call = call;
    }

    @Override
    void ring() {
      SyncList.add(call, tag, Parker.nanoTime());
      remove();
    }

    @Override
    void announce() {
      Calls.wakeMainThread(tag);
      LoopWaker.wakeIfLost(Parker.nanoTime());
    }

    void remove() {
      cancel();
      CALLS.remove(this);
      BY_TAG.remove(tag, this);
      BY_CALL.remove(call, this);
    }
  }
}
