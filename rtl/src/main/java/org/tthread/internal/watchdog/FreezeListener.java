package org.tthread.internal.watchdog;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.FreezeReport;

/** Hears from a watch, on its thread. */
public interface FreezeListener {
  /** Loads what a report will need, while there is memory for it. Called often. */
  default void prepare() {}

  /** Gets each report, with how long its freeze has lasted so far. */
  void frozen(FreezeReport report, long nanos);

  /** Follows the last report of a freeze, with the words for its end if it has a clear one. */
  default void ended(@Nullable String text) {}

  /** Gets the one report of many short stalls, of a backlog or of a pause of the collector's. */
  default void sluggish(FreezeReport report, long nanos) {
    frozen(report, nanos);
    ended(null);
  }
}
