package org.tthread.internal.calls;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A mailbox's timers. However many periods go unread, a timer has one tick due, and it keeps its
 * phase. Guarded by ThreadLock.
 */
final class Tickers {
  private final Mailbox mailbox;
  private final Map<Object, Ticker> byKey = new HashMap<>();

  /** In the order in which they fell due. */
  private final Set<Ticker> due = new LinkedHashSet<>();

  Tickers(Mailbox mailbox) {
    this.mailbox = mailbox;
  }

  void set(Object key, long periodNanos, Supplier<Letter> ticks) {
    kill(key);
    Ticker ticker = new Ticker(periodNanos, ticks);
    ticker.setFor(Alarm.now() + periodNanos);
    byKey.put(key, ticker);
  }

  boolean kill(Object key) {
    Ticker ticker = byKey.remove(key);
    if (ticker != null) {
      ticker.cancel();
      due.remove(ticker);
    }
    return ticker != null;
  }

  void killIf(Predicate<Letter> filter) {
    List.copyOf(byKey.entrySet()).stream()
        .filter(entry -> filter.test(entry.getValue().tick))
        .map(Map.Entry::getKey)
        .forEach(this::kill);
  }

  boolean isAnyDue() {
    return !due.isEmpty();
  }

  /** Returns the first due tick that matches. Removing it lets its timer go on. */
  @Nullable Letter find(Predicate<Letter> filter, boolean remove) {
    for (Ticker ticker : due) {
      Letter tick = ticker.tick;
      if (filter.test(tick)) {
        if (remove) {
          ticker.goOn();
        }
        return tick;
      }
    }
    return null;
  }

  private final class Ticker extends Alarm {
    private final long period;
    private final Supplier<Letter> ticks;

    /** A new one each time, since its handler may change it. */
    Letter tick;

    Ticker(long period, Supplier<Letter> ticks) {
      this.period = period;
      this.ticks = ticks;
      tick = ticks.get();
    }

    @Override
    void ring() {
      tick.number = Calls.SyncList.skip();
      due.add(this);
      mailbox.noteNew(Mailbox.TICK);
    }

    @Override
    void announce() {
      mailbox.wakeOwner();
    }

    void goOn() {
      tick = ticks.get();
      setFor(dueAt() + ((now() - dueAt()) / period + 1) * period);
      due.remove(this);
    }
  }
}
