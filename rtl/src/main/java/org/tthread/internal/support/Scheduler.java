package org.tthread.internal.support;

import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Runs short tasks after a delay, on a daemon thread that lives only while there are any. */
public final class Scheduler extends SpinLock {
  /** For the program's timers and delayed calls. */
  public static final Scheduler TIMERS = new Scheduler("TThread timer", 1_000_000);

  /** For the library's own periodic checks, which may be slow and must not make a timer late. */
  public static final Scheduler HOUSEKEEPING = new Scheduler("TThread housekeeping", 2_000_000_000);

  /** A task is often scheduled again soon after it has run, which need not cost a new thread. */
  private static final long IDLE_NANOS = 500_000_000;

  /** A scheduled task. Those for one time run in the order in which they were scheduled. */
  public record Entry(long dueAt, long serial, Runnable task) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      return Long.signum(dueAt != other.dueAt ? dueAt - other.dueAt : serial - other.serial);
    }
  }

  private final String name;
  private final String failure;
  private final long retryNanos;
  private final long epoch = Parker.nanoTime();

  // Guarded by the spin lock.
  private final NavigableSet<Entry> entries = new TreeSet<>();
  private long nextSerial;
  private @Nullable Thread thread;

  Scheduler(String name, long retryNanos) {
    this.retryNanos = retryNanos;
    this.name = name;
    failure = "A task of " + name + " failed, and is tried again";
  }

  /** Schedules a task. One that throws, perhaps for lack of memory, is run again after a rest. */
  public Entry schedule(Runnable task, long delayNanos) {
    long dueAt = now() + Math.min(delayNanos, Timeouts.FOREVER / 2);
    spinLock();
    try {
      if (thread == null) {
        thread = HelperThreads.start(name, this::runTasks);
      }
      Entry entry = new Entry(dueAt, nextSerial++, task);
      entries.add(entry);
      if (entries.first().serial == entry.serial) {
        Parker.unpark(thread);
      }
      return entry;
    } finally {
      spinUnlock();
    }
  }

  /** Cancels a task, which may be just starting all the same. Allocates nothing. */
  public void cancel(@Nullable Entry entry) {
    spinLock();
    try {
      if (entry != null && entries.remove(entry) && entries.isEmpty() && thread != null) {
        Parker.unpark(thread);
      }
    } finally {
      spinUnlock();
    }
  }

  private long now() {
    return Parker.nanoTime() - epoch;
  }

  private void runTasks() {
    for (long busyAt = now(); ; ) {
      Entry first;
      spinLock();
      try {
        first = entries.isEmpty() ? null : entries.first();
        if (first == null && now() - busyAt >= IDLE_NANOS) {
          thread = null;
          return;
        }
      } finally {
        spinUnlock();
      }
      long remaining = first == null ? IDLE_NANOS : first.dueAt - now();
      if (first != null && remaining <= 0) {
        run(first);
        busyAt = now();
      } else {
        first = null; // A task that is cancelled meanwhile must not be kept alive.
        Thread.interrupted(); // Or parking would not sleep.
        Parker.park(this, remaining, Timeouts.FOREVER);
      }
    }
  }

  private void run(Entry entry) {
    try {
      entry.task.run();
      cancel(entry);
    } catch (RuntimeException | Error e) {
      Log.error(failure, e);
      for (long end = now() + retryNanos; now() < end; ) {
        Parker.nap(end - now());
      }
    }
  }
}
