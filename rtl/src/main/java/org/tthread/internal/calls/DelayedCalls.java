package org.tthread.internal.calls;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Scheduler;

/**
 * Calls that join SyncList later. Guarded by ThreadLock, so a call is always in one of the two
 * places for a removal to find.
 */
final class DelayedCalls {
  static final class Call {
    final @Nullable Object tag;
    final Runnable action;
    private Scheduler.@Nullable Entry scheduled;

    private Call(@Nullable Object tag, Runnable action) {
      this.tag = tag;
      this.action = action;
    }
  }

  private final Set<Call> calls = new LinkedHashSet<>();
  private final IdentityIndex<Call> byTag = new IdentityIndex<>();
  private final IdentityIndex<Call> byAction = new IdentityIndex<>();

  /** {@code whenDue} runs outside ThreadLock, and so may get a call that has just been removed. */
  void add(@Nullable Object tag, Runnable action, long delayNanos, Consumer<Call> whenDue) {
    Call call = new Call(tag, action);
    try {
      calls.add(call);
      byTag.add(tag, call);
      byAction.add(action, call);
      call.scheduled = Scheduler.TIMERS.schedule(() -> whenDue.accept(call), delayNanos);
    } catch (OutOfMemoryError e) {
      remove(call);
      throw e;
    }
  }

  int size() {
    return calls.size();
  }

  boolean contains(Call call) {
    return calls.contains(call);
  }

  void remove(Call call) {
    calls.remove(call);
    byTag.remove(call.tag, call);
    byAction.remove(call.action, call);
    Scheduler.TIMERS.cancel(call.scheduled);
  }

  void removeTagged(Object tag) {
    if (!calls.isEmpty()) {
      byTag.get(tag).forEach(this::remove);
    }
  }

  void removeCallsOf(Runnable action) {
    byAction.get(action).forEach(this::remove);
  }

  void clear() {
    while (!calls.isEmpty()) {
      remove(calls.iterator().next());
    }
  }
}
