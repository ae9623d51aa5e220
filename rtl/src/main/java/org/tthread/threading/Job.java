package org.tthread.threading;

import org.jspecify.annotations.Nullable;

/**
 * What a pool runs. It has its own links, so that it can leave the {@link JobQueue} at any place.
 */
abstract class Job implements Runnable {
  // Guarded by the queue.
  @Nullable Job previous;
  @Nullable Job next;
  boolean queued;

  /** Whether anything is held up for as long as this does not start. */
  boolean isNeeded() {
    return true;
  }
}
