package org.tthread.threading;

import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.waiting.PoolWorker;

/**
 * A thread of a {@link TThreadPool}. Like every thread of a {@code ForkJoinPool}, it is a daemon.
 */
final class PoolThread extends PoolWorker {
  /** Keeps a chain of tasks that wait for each other from overflowing one stack. */
  private static final int MAX_NESTING = 64;

  final TThreadPool owner;

  /** What the pool gave this thread to do, for reports. */
  volatile @Nullable Runnable job;

  /** The innermost task that this thread runs. Used by this thread alone. */
  @Nullable Task<?> task;

  private final Set<PoolThread> siblings;
  private int nesting;

  PoolThread(ForkJoinPool pool, TThreadPool owner, Set<PoolThread> siblings) {
    super(pool);
    this.owner = owner;
    this.siblings = siblings;
    setName("TThreadPool-" + getId());
  }

  @Override
  protected void onStart() {
    siblings.add(this);
  }

  @Override
  protected void onTermination(@Nullable Throwable exception) {
    siblings.remove(this);
  }

  /** Runs a task that has not begun, rather than sleep until another thread has run it. */
  void runInstead(Task<?> awaited) {
    if (awaited.pool == owner && nesting < MAX_NESTING) {
      nesting++;
      try {
        awaited.run();
      } finally {
        nesting--;
      }
    }
  }
}
