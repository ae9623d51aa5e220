package org.tthread.internal.locks;

import org.tthread.internal.waiting.Inspectable;

/** A critical section that is part of a larger lock, and goes by that lock's name. */
@SuppressWarnings("serial")
final class InnerSection extends AbstractSection {
  final Inspectable whole;

  /** Creates a section that messages call by the {@code toString} of {@code whole}. */
  InnerSection(Inspectable whole) {

    this.whole = whole;
  }

  /**
   * Enters. Returns false if the timeout came first. Even a poll lets a starving waiter go first:
   * blocking calls start with one, and in a loop they would keep that waiter out for ever.
   */
  boolean enter(long nanos) {
    if (nanos == 0 && hasStarvingWaiter() && !isHeld()) {
      return false;
    }
    return acquire(nanos, false, true);
  }

  @Override
  public String toString() {
    return whole.toString();
  }
}
