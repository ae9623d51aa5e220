package org.tthread.internal.waiting;

/**
 * The end of a thread or a process. Closing a handle to it leaves it, and its other waiters, alone.
 */
public abstract class EndObject extends EventObject {
  protected EndObject() {
    super(true, false);
  }

  /** Returns the exit code, once this is set. */
  public abstract int exitCode();
}
