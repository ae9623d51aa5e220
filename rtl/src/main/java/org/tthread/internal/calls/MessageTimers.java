package org.tthread.internal.calls;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Scheduler;

/**
 * The timers of a {@link MessageQueue}. However many periods go unread, a timer has one tick due,
 * and it keeps its phase. Guarded by ThreadLock.
 */
final class MessageTimers {
  private final MainQueue queue;
  private final MessageQueue messages;
  private final Map<Object, Timer> byKey = new HashMap<>();

  /** In the order in which they fell due. */
  private final Set<Timer> due = new LinkedHashSet<>();

  MessageTimers(MainQueue queue, MessageQueue messages) {
    this.queue = queue;
    this.messages = messages;
  }

  void set(Object key, long periodNanos, Supplier<Message> ticks, Runnable wakeOwner) {
    kill(key);
    byKey.put(key, new Timer(periodNanos, ticks, wakeOwner));
  }

  boolean kill(Object key) {
    Timer timer = byKey.remove(key);
    if (timer != null) {
      Scheduler.TIMERS.cancel(timer.scheduled);
      timer.scheduled = null;
      due.remove(timer);
    }
    return timer != null;
  }

  void killIf(Predicate<Message> filter) {
    List.copyOf(byKey.entrySet()).stream()
        .filter(entry -> filter.test(entry.getValue().tick))
        .map(Map.Entry::getKey)
        .forEach(this::kill);
  }

  boolean isAnyDue() {
    return !due.isEmpty();
  }

  /** Returns the first due tick that matches. Removing it lets its timer go on. */
  @Nullable Message take(MessageFilter filter) {
    for (Timer timer : due) {
      Message tick = timer.tick;
      if (filter.matches(tick)) {
        if (filter.remove()) {
          timer.scheduleNext();
        }
        return tick;
      }
    }
    return null;
  }

  private final class Timer implements Runnable {
    private final long period;
    private final Supplier<Message> ticks;
    private final Runnable wakeOwner;
    private long dueAt = Parker.nanoTime();

    /** A new one each time, since its handler may change it. */
    Message tick;

    /** Null while a tick is due, and once the timer is killed. */
    Scheduler.@Nullable Entry scheduled;

    Timer(long period, Supplier<Message> ticks, Runnable wakeOwner) {
      this.period = period;
      this.ticks = ticks;
      this.wakeOwner = wakeOwner;
      scheduleNext();
    }

    private void scheduleNext() {
      tick = ticks.get();
      long now = Parker.nanoTime();
      dueAt += ((now - dueAt) / period + 1) * period;
      scheduled = Scheduler.TIMERS.schedule(this, dueAt - now);
      due.remove(this);
    }

    @Override
    public void run() {
      try (var held = queue.ThreadLock.guard()) {
        if (scheduled == null || Parker.nanoTime() - dueAt < 0) {
          return; // The scheduler is repeating a run, or has overlooked a cancellation.
        }
        tick.number = queue.SyncList.skip();
        due.add(this);
        scheduled = null;
        messages.markNew(MessageQueue.TICK);
      }
      wakeOwner.run();
    }
  }
}
