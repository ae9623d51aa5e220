package org.tthread.internal.calls;

import org.jspecify.annotations.Nullable;

/** A call that knows its place in the {@link CallList}. */
abstract class ListedCall implements Runnable {
  /** Null unless the call is pending. Guarded by ThreadLock, like {@link #slot}. */
  @Nullable Chunk chunk;

  int slot;

  /** Guarded by ThreadLock while the call is pending. */
  Runnable action;

  ListedCall(Runnable action) {
    this.action = action;
  }
}
