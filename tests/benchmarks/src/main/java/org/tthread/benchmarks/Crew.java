package org.tthread.benchmarks;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.ArrayList;
import java.util.List;

/** Threads that repeat a step until they are stopped. */
final class Crew implements AutoCloseable {
  /** A step, which may throw anything. */
  interface Step {
    void run() throws Exception;
  }

  private final List<Thread> threads = new ArrayList<>();
  private volatile boolean stopped;

  static void forever(Step step) {
    new Crew().add(1, step);
  }

  Crew add(int count, Step step) {
    for (int i = 0; i < count; i++) {
      Thread thread =
          new Thread(
              () -> {
                try {
                  while (!stopped) {
                    step.run();
                  }
                } catch (Exception e) {
                  throw new IllegalStateException(e);
                }
              });
      thread.setDaemon(true);
      thread.start();
      threads.add(thread);
    }
    return this;
  }

  @Override
  public void close() {
    stopped = true;
    threads.forEach(Uninterruptibles::joinUninterruptibly);
  }
}
