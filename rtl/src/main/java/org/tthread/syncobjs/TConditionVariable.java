package org.tthread.syncobjs;

import org.tthread.internal.waiting.ConditionObject;
import org.tthread.internal.waiting.Handles;
import org.tthread.kernel.Waitable;

/**
 * What the two condition variables share. A release that finds no waiter is forgotten, needs no
 * lock, and no waiter wakes without one. Using a freed one throws {@link IllegalStateException}.
 * Not in Delphi.
 */
public abstract class TConditionVariable implements AutoCloseable {
  private final Waitable handle = new Waitable(new ConditionObject()) {};

  TConditionVariable() {}

  final ConditionObject waiters() {
    return (ConditionObject) Handles.objectOf(handle);
  }

  /** Wakes the longest waiter. Delphi: {@code Release}. */
  public void release() {
    waiters().signal();
  }

  /** Wakes every waiter. Delphi: {@code ReleaseAll}. */
  public void releaseAll() {
    waiters().signalAll();
  }

  /** Wakes the waiters with {@code ABANDONED} and makes this unusable. Delphi: {@code Free}. */
  public void free() {
    handle.free();
  }

  /** The same as {@link #free}. */
  @Override
  public final void close() {
    free();
  }
}
