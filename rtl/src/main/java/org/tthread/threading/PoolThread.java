package org.tthread.threading;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.LibraryThread;
import org.tthread.internal.threads.TaskThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.ReplaceableThread;

/** A thread of a {@link TThreadPool}: a daemon that has nothing of whoever happened to start it. */
final class PoolThread extends ReplaceableThread implements TaskThread {
  /** Keeps a chain of tasks that wait for each other from overflowing one stack. */
  private static final int MAX_NESTING = 64;

  final PoolExecutor workers;
  final EventObject wakeUp = new EventObject(false, false);

  /** Whether it is on the queue's list of idle threads. Guarded by the queue. */
  boolean listed;

  /** Whether the pool has counted it out as one too many. Used by this thread alone. */
  boolean retired;

  /** Whether it has had to wait since its last job. Used by this thread alone. */
  boolean wasIdle;

  /** What the pool gave this thread to do. */
  volatile @Nullable Runnable job;

  /** The innermost task that this thread runs. Used by this thread alone. */
  @Nullable Task<?> task;

  private final Consumer<PoolThread> work;
  private int nesting;
  private int priority = NORM_PRIORITY;
  private @Nullable ClassLoader loader = PoolThread.class.getClassLoader();

  PoolThread(PoolExecutor workers, Consumer<PoolThread> work) {
    super(LibraryThread.rootGroup());
    this.workers = workers;
    this.work = work;
    setName("TThreadPool-" + ThreadIds.of(this));
    setDaemon(true);
    reset();
  }

  /** Notes how the thread is set up, by default or by OnThreadStart. */
  void keepSettings() {
    priority = getPriority();
    loader = getContextClassLoader();
  }

  /** Undoes what a job may have done to the thread. */
  void reset() {
    apply(priority, loader);
  }

  @SuppressWarnings("ThreadPriorityCheck")
  private void apply(int newPriority, @Nullable ClassLoader newLoader) {
    if (getPriority() != newPriority) {
      setPriority(newPriority);
    }
    setContextClassLoader(newLoader);
  }

  @Override
  public void run() {
    work.accept(this);
  }

  /** Runs a task that has not begun, rather than sleep until another thread has run it. */
  void runInstead(Task<?> awaited) {
    if (awaited.pool == workers.pool && nesting < MAX_NESTING) {
      int waitersPriority = getPriority();
      ClassLoader waitersLoader = getContextClassLoader();
      nesting++;
      try {
        reset();
        awaited.runInline();
      } finally {
        nesting--;
        apply(waitersPriority, waitersLoader);
      }
    }
  }

  @Override
  protected boolean waitBegan() {
    boolean atWork = job != null;
    if (atWork) {
      workers.addWaiting(1);
    }
    return atWork;
  }

  @Override
  protected void waitEnded() {
    workers.addWaiting(-1);
  }

  @Override
  public boolean isTaskCancelled() {
    return task != null && task.getStatus() == TTaskStatus.CANCELED;
  }
}
