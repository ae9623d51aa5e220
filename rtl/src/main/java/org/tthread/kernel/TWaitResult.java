package org.tthread.kernel;

import org.tthread.internal.waiting.WaitObject;

/** How a wait ended. Delphi: {@code TWaitResult}. */
public enum TWaitResult {
  /** The object was signalled. Delphi: {@code wrSignaled}. */
  SIGNALED,
  /** The timeout came first. Delphi: {@code wrTimeout}. */
  TIMEOUT,
  /** The object was freed during the wait, or its owner ended. Delphi: {@code wrAbandoned}. */
  ABANDONED,
  /**
   * Never returned, since errors are thrown; ported code may test for it. Delphi: {@code wrError}.
   */
  ERROR,
  /** Never returned, since no wait is alertable. Delphi: {@code wrIOCompletion}. */
  IO_COMPLETION;

  static TWaitResult of(int outcome) {
    return WaitObject.select(outcome, SIGNALED, TIMEOUT, ABANDONED);
  }
}
