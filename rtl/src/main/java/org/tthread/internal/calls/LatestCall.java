package org.tthread.internal.calls;

import org.jspecify.annotations.Nullable;

/** A queued call whose action a later call replaces. Equal to those with the same tag and key. */
final class LatestCall implements Runnable {
  // Guarded by ThreadLock. The chunk is null unless the call is pending.
  Runnable action;
  @Nullable CallChunk chunk;
  int slot;

  private final @Nullable Object tag;
  private final Object key;

  /** Kept, so that a key that changes cannot strand the call in a map. */
  private final int hash;

  LatestCall(@Nullable Object tag, Object key, Runnable action) {
    this.action = action;
    this.tag = tag;
    this.key = key;

    this.hash = 31 * System.identityHashCode(tag) + key.hashCode();
  }

  @Override
  public void run() {
    action.run();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LatestCall that && tag == that.tag && key.equals(that.key);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
