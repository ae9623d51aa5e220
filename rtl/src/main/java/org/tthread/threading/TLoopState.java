package org.tthread.threading;

import java.util.OptionalLong;

/**
 * A body's means to end its loop early. It is valid only during the call that received it. Delphi:
 * {@code TParallel.TLoopState}.
 */
public final class TLoopState {
  /** The index that the body is running. */
  long index;

  private final Loop loop;

  TLoopState(Loop loop) {
    this.loop = loop;
  }

  /**
   * Begins no higher index than this one; all lower ones still run. Delphi: {@code Break}.
   *
   * @throws IllegalStateException if the loop has been stopped
   */
  public void breakLoop() {
    loop.breakAt(index);
  }

  /**
   * Begins no other index, lower or higher. Delphi: {@code Stop}.
   *
   * @throws IllegalStateException if the loop has been broken
   */
  public void stop() {
    loop.stop();
  }

  /**
   * Tells a long body that it may give up: the loop is stopped, has failed, or is broken at a lower
   * index. Delphi: {@code ShouldExit}.
   *
   * @return whether it may
   */
  public boolean shouldExit() {
    return loop.shouldSkip(index);
  }

  /**
   * Tells whether a body has stopped the loop. Delphi: {@code Stopped}.
   *
   * @return whether one has
   */
  public boolean isStopped() {
    return loop.ending().stopped();
  }

  /**
   * Tells whether a body has thrown. Delphi: {@code Faulted}.
   *
   * @return whether one has
   */
  public boolean isFaulted() {
    return loop.ending().faulted();
  }

  /**
   * Returns the lowest index that has broken the loop so far. Delphi: {@code LowestBreakIteration}.
   *
   * @return the index, if any has
   */
  public OptionalLong getLowestBreakIteration() {
    return loop.ending().lowestBreak();
  }
}
