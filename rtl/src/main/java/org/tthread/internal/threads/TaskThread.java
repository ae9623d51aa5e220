package org.tthread.internal.threads;

/** A thread that runs tasks, for {@code TThread.checkTerminated} to ask. */
public interface TaskThread {
  /**
   * Whether the task that this thread is running has been cancelled. Asked by the thread itself.
   */
  boolean isTaskCancelled();
}
