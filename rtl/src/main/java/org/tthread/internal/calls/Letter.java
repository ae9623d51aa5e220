package org.tthread.internal.calls;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A message in a {@link Mailbox}. Running it has its receiver handle it. */
public abstract class Letter implements Runnable {
  /** Sees each posted message on the main thread before its receiver, and may keep it from that. */
  public static volatile @Nullable Predicate<Object> interceptor;

  /** Its place in the one order of calls and letters. Guarded by ThreadLock. */
  long number;

  protected Letter() {}

  /** Whom it is for, if not for the thread itself. */
  protected abstract @Nullable Object receiver();

  /** Called, under ThreadLock, on a letter that will never run because its receiver is gone. */
  protected void undeliverable() {}
}
