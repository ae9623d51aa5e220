package org.tthread.threading;

/** A pool with the real queue and count of jobs, whose threads a scenario drives. */
public final class ModelPool extends TThreadPool {
  PoolExecutor started;

  /** Starts a thread of this pool. */
  public Thread startThread(Runnable work) {
    Thread thread = new PoolThread(started, self -> work.run());
    thread.start();
    return thread;
  }

  /** Runs the first job in the queue, if there is one. */
  public void runNext() {
    Runnable job = started.queue.poll();
    if (job != null) {
      job.run();
      jobEnded();
    }
  }

  /** Shuts down, and returns whether each job was counted out exactly once. */
  public boolean drainsAtOnce() {
    jobEnded();
    return drained.isSet();
  }

  public static boolean hasEnded(ITask task) {
    return ((Task<?>) task).done.isSet();
  }
}
