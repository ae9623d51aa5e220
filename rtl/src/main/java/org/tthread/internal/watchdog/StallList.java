package org.tthread.internal.watchdog;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Latch;
import org.tthread.internal.support.Parker;

/**
 * The stalls that are in a stretch, oldest first. The newest of those that are watched makes the
 * watchdog's rounds for all, so that the others can sleep. Listing allocates nothing.
 */
final class StallList extends Latch {
  static final StallList WATCHED = new StallList();

  /** Waits for a mere signal, off the loop, which only the inspector cares about. */
  static final StallList IDLE = new StallList();

  private static final long NUDGE_ALL_NANOS = 500_000_000;

  private volatile @Nullable Stall newest;
  private @Nullable Stall oldest;
  private long nudgedAllAt = Parker.nanoTime() - NUDGE_ALL_NANOS;

  private StallList() {}

  boolean isNewest(Stall stall) {
    return newest == stall;
  }

  void add(Stall stall) {
    latch();
    // A virtual thread may get no carrier for long, so it keeps the watch only if no other can.
    if (Parker.isVirtual(stall.thread)) {
      link(stall, oldest);
      link(null, stall);
    } else {
      link(newest, stall);
      link(stall, null);
    }
    stall.stretch.incrementAndGet();
    unlatch();
  }

  void remove(Stall stall) {
    latch();
    stall.stretch.incrementAndGet();
    Stall older = stall.older;
    Stall newer = stall.newer;
    stall.older = null;
    stall.newer = null;
    link(older, newer);
    unlatch();
    if (this == WATCHED && newer == null && older != null) {
      Parker.unpark(older.thread); // The watch has passed to it.
    }
  }

  /** Makes these two neighbours, where null is an end of the list. */
  private void link(@Nullable Stall older, @Nullable Stall newer) {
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

  /** Returns the stalls, newest first. */
  List<Stall> toList() {
    List<Stall> stalls = new ArrayList<>();
    latch();
    try {
      for (Stall stall = newest; stall != null; stall = stall.older) {
        stalls.add(stall);
      }
    } finally {
      unlatch();
    }
    return stalls;
  }

  /** Stands in for a round, without allocating. Returns the time until the next. */
  long nudgeAll() {
    latch();
    try {
      if (Parker.nanoTime() - nudgedAllAt >= NUDGE_ALL_NANOS) {
        nudgedAllAt = Parker.nanoTime();
        for (Stall stall = newest; stall != null; stall = stall.older) {
          stall.nudge();
        }
      }
    } finally {
      unlatch();
    }
    return NUDGE_ALL_NANOS;
  }
}
