package org.tthread.internal.calls;

/** A message in a {@link Mailbox}. Running it has its receiver handle it. */
public abstract class Letter implements Runnable {
  /** Its place in the one order of calls and letters. Guarded by ThreadLock. */
  long number;

  protected Letter() {}
}
