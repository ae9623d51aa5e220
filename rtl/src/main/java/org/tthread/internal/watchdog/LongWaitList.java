package org.tthread.internal.watchdog;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.SpinLock;

/** Long waits, oldest first. Listing allocates nothing. */
final class LongWaitList extends SpinLock {
  /** Whether the newest waiter has the job of checking for all. */
  private final boolean keepsWatch;

  private volatile @Nullable LongWait newest;
  private @Nullable LongWait oldest;
  private long wokeAllAt = Parker.nanoTime() - Intervals.WAKE_ALL;

  LongWaitList(boolean keepsWatch) {
    this.keepsWatch = keepsWatch;
  }

  boolean isNewest(LongWait longWait) {
    return newest == longWait;
  }

  void add(LongWait longWait) {
    spinLock();
    // A virtual thread may get no carrier for long, so it keeps the watch only if no other can.
    if (Parker.isVirtual(longWait.thread)) {
      link(longWait, oldest);
      link(null, longWait);
    } else {
      link(newest, longWait);
      link(longWait, null);
    }
    longWait.version.incrementAndGet();
    spinUnlock();
  }

  void remove(LongWait longWait) {
    spinLock();
    longWait.version.incrementAndGet();
    LongWait older = longWait.older;
    LongWait newer = longWait.newer;
    longWait.older = null;
    longWait.newer = null;
    link(older, newer);
    spinUnlock();
    if (keepsWatch && newer == null && older != null) {
      Parker.unpark(older.thread); // The watch has passed to it.
    }
  }

  /** Makes these two neighbours, where null is an end of the list. */
  private void link(@Nullable LongWait older, @Nullable LongWait newer) {
    if (older != null) {
      older.newer = newer;
    } else {
      oldest = newer;
    }
    if (newer != null) {
      newer.older = older;
    } else {
      newest = older;
    }
  }

  /** Returns the long waits, newest first. */
  List<LongWait> toList() {
    List<LongWait> longWaits = new ArrayList<>();
    spinLock();
    try {
      for (LongWait longWait = newest; longWait != null; longWait = longWait.older) {
        longWaits.add(longWait);
      }
    } finally {
      spinUnlock();
    }
    return longWaits;
  }

  /** Stands in for a check, without allocating. Returns the time until the next. */
  long requestRecheckOfAll() {
    spinLock();
    try {
      if (Parker.nanoTime() - wokeAllAt >= Intervals.WAKE_ALL) {
        wokeAllAt = Parker.nanoTime();
        for (LongWait longWait = newest; longWait != null; longWait = longWait.older) {
          longWait.requestRecheck();
        }
      }
    } finally {
      spinUnlock();
    }
    return Intervals.WAKE_ALL;
  }
}
