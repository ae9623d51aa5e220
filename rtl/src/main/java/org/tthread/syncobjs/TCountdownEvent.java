package org.tthread.syncobjs;

import static com.google.common.base.Preconditions.checkArgument;

import org.tthread.internal.support.Names;
import org.tthread.internal.waiting.Handles;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.Event;
import org.tthread.kernel.Guard;
import org.tthread.kernel.TWaitResult;

/** An event that is set while its count is zero. Delphi: {@code TCountdownEvent}. */
public class TCountdownEvent extends TSynchroObject {
  private final CriticalSection section = new CriticalSection();
  private final Event zero;

  // Guarded by the section, also for reading: else the count and the event could be seen to differ.
  private int initialCount;
  private int currentCount;

  /** Creates one with a count of 1. Delphi: {@code Create}. */
  public TCountdownEvent() {
    this(1);
  }

  /**
   * Creates one. Delphi: {@code Create(Count)}.
   *
   * @param count the count
   * @throws IllegalArgumentException if it is negative
   */
  public TCountdownEvent(int count) {
    initialCount = checkCount(count, 0);
    currentCount = count;
    zero = new Event(true, count == 0);
  }

  /**
   * Takes one from the count. Delphi: {@code Signal}.
   *
   * @return whether that made it zero
   * @throws ESyncObjectException if it is zero already
   */
  public boolean signal() {
    return signal(1);
  }

  /**
   * Takes from the count. Delphi: {@code Signal(Count)}.
   *
   * @param count how much
   * @return whether that made it zero
   * @throws ESyncObjectException if it is less than that
   * @throws IllegalArgumentException if the amount is not positive
   */
  public boolean signal(int count) {
    checkCount(count, 1);
    try (var held = guard()) {
      if (count > currentCount) {
        throw refusal("take " + count + " from");
      }
      setCount(currentCount - count);
      return currentCount == 0;
    }
  }

  /**
   * Adds one to the count. Delphi: {@code AddCount}.
   *
   * @throws ESyncObjectException if it is zero, or would overflow
   */
  public void addCount() {
    addCount(1);
  }

  /**
   * Adds to the count. Delphi: {@code AddCount(Count)}.
   *
   * @param count how much
   * @throws ESyncObjectException if it is zero, or would overflow
   * @throws IllegalArgumentException if the amount is not positive
   */
  public void addCount(int count) {
    try (var held = guard()) {
      if (!tryAddCount(count)) {
        throw refusal("add to");
      }
    }
  }

  /**
   * Adds one to the count, unless it is zero. Delphi: {@code TryAddCount}.
   *
   * @return whether it did
   * @throws ESyncObjectException if it would overflow
   */
  public boolean tryAddCount() {
    return tryAddCount(1);
  }

  /**
   * Adds to the count, unless it is zero. Delphi: {@code TryAddCount(Count)}.
   *
   * @param count how much
   * @return whether it did
   * @throws ESyncObjectException if it would overflow
   * @throws IllegalArgumentException if the amount is not positive
   */
  public boolean tryAddCount(int count) {
    checkCount(count, 1);
    try (var held = guard()) {
      if (currentCount == 0) {
        return false;
      }
      if (count > Integer.MAX_VALUE - currentCount) {
        throw refusal("add " + count + " to");
      }
      setCount(currentCount + count);
      return true;
    }
  }

  /** Puts the count back to the initial one. Delphi: {@code Reset}. */
  public void reset() {
    try (var held = guard()) {
      setCount(initialCount);
    }
  }

  /**
   * Sets both the count and the initial count. Delphi: {@code Reset(Count)}.
   *
   * @param count the count
   * @throws IllegalArgumentException if it is negative
   */
  public void reset(int count) {
    try (var held = guard()) {
      initialCount = checkCount(count, 0);
      setCount(count);
    }
  }

  /**
   * Returns the count. Delphi: {@code CurrentCount}.
   *
   * @return the count
   */
  public int getCurrentCount() {
    try (var held = guard()) {
      return currentCount;
    }
  }

  /**
   * Returns what {@link #reset()} sets the count to. Delphi: {@code InitialCount}.
   *
   * @return the count
   */
  public int getInitialCount() {
    try (var held = guard()) {
      return initialCount;
    }
  }

  /**
   * Tells whether the count is zero. Delphi: {@code IsSet}.
   *
   * @return whether it is
   */
  public boolean isSet() {
    return getCurrentCount() == 0;
  }

  @Override
  public TWaitResult waitFor(long timeoutMs) {
    return zero.waitFor(timeoutMs);
  }

  /** Releases the waiters with {@code ABANDONED} and makes this unusable. Delphi: {@code Free}. */
  @Override
  public void free() {
    try (var held = section.guard()) {
      zero.free();
    }
  }

  private Guard guard() {
    Guard held = section.guard();
    if (Handles.find(zero) == null) {
      held.close();
      throw Names.freed(this);
    }
    return held;
  }

  private void setCount(int count) {
    currentCount = count;
    if (count == 0) {
      zero.set();
    } else {
      zero.reset();
    }
  }

  private static int checkCount(int count, int least) {
    checkArgument(count >= least, "A count must be %s or more, but was %s", least, count);
    return count;
  }

  private ESyncObjectException refusal(String action) {
    return new ESyncObjectException(Names.refusal(action, this, "its count is " + currentCount));
  }

  @Override
  public String toString() {
    return Names.of("TCountdownEvent", null, this);
  }
}
