package org.tthread.threading;

import java.util.OptionalLong;

/** How a parallel loop ended. Delphi: {@code TParallel.TLoopResult}. */
public final class TLoopResult {
  private final boolean stopped;
  private final OptionalLong lowestBreak;

  TLoopResult(boolean stopped, OptionalLong lowestBreak) {
    this.stopped = stopped;
    this.lowestBreak = lowestBreak;
  }

  /**
   * Tells whether no body broke or stopped the loop. Delphi: {@code Completed}.
   *
   * @return whether none did
   */
  public boolean isCompleted() {
    return !stopped && lowestBreak.isEmpty();
  }

  /**
   * Returns the lowest index that broke the loop. Delphi: {@code LowestBreakIteration}.
   *
   * @return the index, if any did
   */
  public OptionalLong getLowestBreakIteration() {
    return lowestBreak;
  }
}
