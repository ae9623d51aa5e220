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
  private long nudgedAllAt = Parker.nanoTime() - NUDGE_ALL_NANOS;

  private StallList() {}

  boolean isNewest(Stall stall) {
    return newest == stall;
  }

  void add(Stall stall) {
    latch();
    Stall older = newest;
    stall.older = older;
    if (older != null) {
      older.newer = stall;
    }
    newest = stall;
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
    if (older != null) {
      older.newer = newer;
    }
    if (newer != null) {
      newer.older = older;
    } else {
      newest = older;
    }
    unlatch();
    if (this == WATCHED && newer == null && older != null) {
      Parker.unpark(older.thread); // The watch has passed to it.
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
