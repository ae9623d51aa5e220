package org.tthread.classes;

/** A hint to the scheduler, which some systems ignore. Delphi: {@code TThreadPriority}. */
public enum TThreadPriority {
  /** Java priority 1. Delphi: {@code tpIdle}. */
  IDLE(1),
  /** Java priority 2. Delphi: {@code tpLowest}. */
  LOWEST(2),
  /** Java priority 4. Delphi: {@code tpLower}. */
  LOWER(4),
  /** Java priority 5, the default. Delphi: {@code tpNormal}. */
  NORMAL(5),
  /** Java priority 7. Delphi: {@code tpHigher}. */
  HIGHER(7),
  /** Java priority 9. Delphi: {@code tpHighest}. */
  HIGHEST(9),
  /** Java priority 10. Delphi: {@code tpTimeCritical}. */
  TIME_CRITICAL(10);

  final int javaPriority;

  TThreadPriority(int javaPriority) {
    this.javaPriority = javaPriority;
  }

  static TThreadPriority of(Thread thread) {
    TThreadPriority nearest = IDLE;
    for (TThreadPriority priority : values()) {
      if (priority.javaPriority <= thread.getPriority()) {
        nearest = priority;
      }
    }
    return nearest;
  }
}
