package org.tthread.internal.waiting;

/** A thread of the task pool, which puts another in its place while it sleeps in a {@link Wait}. */
public abstract class ReplaceableThread extends Thread {
  /** Most waits are over sooner than this, and not worth a thread. */
  static final long UNTOLD_NANOS = 1_000_000;

  /** Creates a thread that inherits no thread-locals. */
  protected ReplaceableThread(ThreadGroup group) {
    super(group, null, "", 0, false);
  }

  /** Called on this thread as a wait goes on for long. Returns whether to tell of its end too. */
  protected abstract boolean waitBegan();

  protected abstract void waitEnded();
}
