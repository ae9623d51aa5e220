package org.tthread.internal.waiting;

/**
 * The end of a thread or a process. Closing a handle to it leaves it, and its other waiters, alone.
 */
public abstract class ExitEvent extends EventObject {
  protected ExitEvent() {
    super(true, false);
  }

  /** Returns the exit code, once this is set. */
  public abstract int exitCode();
}
