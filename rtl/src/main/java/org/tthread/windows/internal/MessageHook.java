package org.tthread.windows.internal;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tthread.windows.TMessage;

/** Where {@code Application} keeps its OnMessage, for the messages to find as they are run. */
public final class MessageHook {
  /** Sees each posted message on the main thread before its receiver, and may keep it from that. */
  public static volatile @Nullable Predicate<TMessage> handler;

  private MessageHook() {}
}
