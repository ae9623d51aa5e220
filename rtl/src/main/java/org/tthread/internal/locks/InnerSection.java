package org.tthread.internal.locks;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.Inspectable;

/** A critical section that is part of a larger lock, and goes by that lock's name. */
@SuppressWarnings("serial")
public final class InnerSection extends AbstractSection {
  final Inspectable whole;

  /** Creates a section that messages call by the {@code toString} of {@code whole}. */
  public InnerSection(Inspectable whole) {

    this.whole = whole;
  }

  /**
   * Enters. Returns false if the timeout came first. Even a poll lets a starving waiter go first:
   * blocking calls start with one, and in a loop they would keep that waiter out for ever.
   */
  public boolean enter(long nanos) {
    if (nanos == 0 && hasStarvingWaiter() && !isHeld()) {
      return false;
    }
    return acquire(nanos, false, true);
  }

  /** Enters for a caller that has given up a hold and must get it back, deadlock or not. */
  void enterRegardless() {
    acquire(Timeouts.FOREVER, false, false);
  }

  /** Leaves once. */
  public void leave() {
    release();
  }

  /** Whether the current thread is inside. */
  public boolean isHeldByCurrentThread() {
    return isHeld();
  }

  /** Returns the thread that is inside. */
  public @Nullable Thread getOwner() {
    return owner();
  }

  /** Returns the recursion count. */
  public int getHoldCount() {
    return holdCount();
  }

  @Override
  public String toString() {
    return whole.toString();
  }
}
