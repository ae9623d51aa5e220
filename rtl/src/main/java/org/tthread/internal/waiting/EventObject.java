package org.tthread.internal.waiting;

import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Names;

/** The state of an event, manual-reset or auto-reset. */
public class EventObject extends WaitObject {
  private final boolean manualReset;

  /** Written under the lock; volatile for {@link #isSet} alone. */
  private volatile boolean set;

  /** Creates an event. */
  public EventObject(boolean manualReset, boolean initialState) {
    this.manualReset = manualReset;
    if (initialState) {
      set = true;
    }
  }

  /**
   * Returns the auto-reset event in a lock's field, last read as {@code seen}, and creates it at
   * the first need. The loser of a race to create it drops its own.
   */
  public static EventObject install(VarHandle field, Object lock, @Nullable EventObject seen) {
    if (seen != null) {
      return seen;
    }
    EventObject created = new EventObject(false, false);
    EventObject winner = (EventObject) field.compareAndExchange(lock, (EventObject) null, created);
    return winner == null ? created : winner;
  }

  /** Goes through a wait that is over at once; see {@link Preload}. */
  public static void preload() {
    Wait.preload();
    new EventObject(false, false).await(0);
  }

  /** Releases all waiters and stays set, or if auto-reset, releases one or stays set for one. */
  public final void set() {
    signal(true);
  }

  /** Releases whom {@link #set} would release now, and leaves the event unset. */
  public final void pulse() {
    signal(false);
  }

  private void signal(boolean stay) {
    lock();
    try {
      set = true;
      releaseWaiters();
      if (!stay) {
        set = false;
      }
    } finally {
      unlock();
    }
  }

  /** Makes the event unset. */
  public final void reset() {
    lock();
    set = false;
    unlock();
  }

  /** Sets or resets a manual event, for a caller that has a lock of its own around every change. */
  public final void setTo(boolean value) {
    if (value != set) {
      if (value) {
        set();
      } else {
        reset();
      }
    }
  }

  /** Peeks, without the lock: it may catch a signal that is on its way to a waiter. */
  public final boolean isSet() {
    return set;
  }

  @Override
  final boolean isAvailable(Thread thread) {
    return set;
  }

  @Override
  final int take(Thread thread) {
    if (!manualReset) {
      set = false;
    }
    return SIGNALED;
  }

  @Override
  public String toString() {
    return Names.of("Event", name, this);
  }
}
