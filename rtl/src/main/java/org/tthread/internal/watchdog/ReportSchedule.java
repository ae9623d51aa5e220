package org.tthread.internal.watchdog;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.FreezeReport;

/** Decides when one freeze is examined, and which of its reports are new. Used by one thread. */
public final class ReportSchedule {

  /** A handler that goes from one slow thing to the next need not be followed for ever. */
  private static final int MAX_REPORTS = 3;

  private @Nullable FreezeReport last;
  private int reports;
  private long nextAt;
  private boolean differed;

  /** Whether a freeze that has lasted so long is to be examined now. If so, the next is put off. */
  public boolean takeTurn(long nanos, long limitNanos) {
    boolean due = nanos >= Math.max(limitNanos, nextAt) && reports < MAX_REPORTS;
    if (due) {
      nextAt = nanos + Math.min(nanos / 3, Intervals.RAREST_READING);
    }
    return due;
  }

  /** Takes back the last turn, which has come to nothing for lack of memory. */
  void retry() {
    nextAt = 0;
  }

  public boolean hasReported() {
    return last != null;
  }

  /** Whether this is the first report or has a new cause, and so is to be told. */
  public boolean accept(FreezeReport report, boolean freezeIsOver) {
    // A thread on its way from one wait to the next, or out of the last, has no new cause yet.
    boolean differs = last != null && !freezeIsOver && report.differsFrom(last);
    boolean isNew = last == null || (differs && (differed || report.isStill()));
    differed = differs && !isNew;
    if (isNew) {
      last = report;
      reports++;
    }
    return isNew;
  }
}
