package org.tthread.internal.waiting;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.watchdog.Blocker;

/**
 * A thread of the task pool, which puts another in its place while it sleeps in a {@link Wait}. A
 * wait for a turn, at a lock or at another thread, is only shown to the pool.
 */
public abstract class ReplaceableThread extends Thread {
  /** Most waits are over sooner than this, and not worth a thread. */
  static final long UNTOLD_NANOS = 1_000_000;

  // Written by this thread alone.
  private volatile @Nullable Blocker awaitedTurn;
  private volatile long turns;

  /** Creates a thread that inherits no thread-locals. */
  protected ReplaceableThread(ThreadGroup group) {
    super(group, null, "", 0, false);
  }

  /** Returns where this thread waits for its turn, if it does. */
  public final @Nullable Blocker awaitedTurn() {
    return awaitedTurn;
  }

  /** Returns how often it has waited for its turn and got it. */
  public final long turns() {
    return turns;
  }

  /** Called on this thread before it sleeps for a turn. */
  public final void awaitTurn(Blocker blocker) {
    awaitedTurn = blocker;
  }

  /** Called on this thread as that wait ends. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  public final void endTurnWait(boolean gotTurn) {
    awaitedTurn = null;
    turns += gotTurn ? 1 : 0;
  }

  /** Called on this thread as a wait goes on for long. Returns whether to tell of its end too. */
  protected abstract boolean waitBegan();

  protected abstract void waitEnded();
}
