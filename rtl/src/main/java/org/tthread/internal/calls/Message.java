package org.tthread.internal.calls;

import org.jspecify.annotations.Nullable;

/** A message in a {@link MessageQueue}. Running it has its receiver handle it. */
public abstract class Message implements Runnable {

  /** Its place in the one order of calls and messages. Guarded by ThreadLock. */
  long number;

  /** Whom it is for, if not for the thread itself. */
  protected abstract @Nullable Object receiver();

  /** Called, under ThreadLock, on a message that will never run because its receiver is gone. */
  protected void undeliverable() {}
}
