package org.tthread.threading;

/**
 * Shadows the library's class of this name, whose executor and watch cannot be replayed. It starts
 * no threads: a scenario brings its own, through {@link ModelPool}.
 */
final class PoolExecutor {
  final TThreadPool pool;
  final JobQueue queue;
  volatile int min;
  volatile int max;

  PoolExecutor(TThreadPool pool, JobQueue queue, int min, int max) {
    this.pool = pool;
    this.queue = queue;
    this.min = min;
    this.max = max;
    if (pool instanceof ModelPool model) {
      model.started = this;
    }
  }

  void setLimits(int newMin, int newMax) {
    min = newMin;
    max = newMax;
  }

  void submitJob(Job job) {
    queue.submit(job);
  }

  void shutdown() {
    pool.drained.set();
  }
}
