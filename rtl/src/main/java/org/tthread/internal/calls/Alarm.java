package org.tthread.internal.calls;

import static org.tthread.internal.calls.Calls.ThreadLock;

import java.util.NavigableSet;
import java.util.TreeSet;
import org.tthread.internal.support.Daemons;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Wait;

/**
 * Something to do at a set time, under ThreadLock. A daemon thread rings the alarms, and lives only
 * while there are any. Guarded by ThreadLock.
 */
abstract class Alarm implements Comparable<Alarm> {
  /** A timer is set again as its tick is handled, which need not cost a new thread each time. */
  private static final long IDLE_NANOS = 500_000_000;

  /** A field is made with its class; a literal at its first use, which a full heap would fail. */
  private static final String FAILED = "Could not pass on a delayed call or a timer's tick";

  private static final long EPOCH = Parker.nanoTime();
  private static final NavigableSet<Alarm> SET = new TreeSet<>();
  private static final EventObject CHANGED = new EventObject(false, false);
  private static long nextSerial;
  private static boolean running;

  private final long serial = nextSerial++;
  private long dueAt;

  /** Called when it is due. If it throws, it is called again. */
  abstract void ring();

  /** Called after {@link #ring}, outside ThreadLock. */
  abstract void announce();

  /** Reads the alarms' clock. */
  static long now() {
    return Parker.nanoTime() - EPOCH;
  }

  final long dueAt() {
    return dueAt;
  }

  /** Sets an alarm that is not set. */
  final void setFor(long time) {
    if (!running) {
      Daemons.start("TThread timer", Alarm::run);
      running = true;
    }
    dueAt = time;
    SET.add(this);
    if (SET.first() == this) {
      CHANGED.set();
    }
  }

  final void cancel() {
    if (SET.remove(this) && SET.isEmpty()) {
      CHANGED.set();
    }
  }

  @Override
  public final int compareTo(Alarm other) {
    return dueAt != other.dueAt
        ? Long.compare(dueAt, other.dueAt)
        : Long.compare(serial, other.serial);
  }

  private static void run() {
    for (boolean idle = false; ; ) {
      try {
        Alarm first;
        long remaining;
        try (var held = ThreadLock.guard()) {
          first = SET.isEmpty() ? null : SET.first();
          if (first == null && idle) {
            running = false;
            return;
          }
          remaining = first == null ? IDLE_NANOS : first.dueAt - now();
          if (first != null && remaining <= 0) {
            first.ring();
            SET.remove(first);
          }
        }
        idle = first == null;
        if (first != null && remaining <= 0) {
          first.announce();
        } else {
          sleep(remaining);
        }
      } catch (RuntimeException | Error e) {
        Log.error(FAILED, e);
        Parker.nap();
      }
    }
  }

  private static void sleep(long nanos) {
    try (Wait wait = new Wait(CHANGED, nanos)) {
      CHANGED.await(wait);
    }
  }
}
